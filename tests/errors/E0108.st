PROGRAM main
VAR level : INT; full : BOOL; END_VAR
full := level == 100;
END_PROGRAM
