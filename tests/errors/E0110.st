PROGRAM main
VAR level : INT; END_VAR
level := 1;
VAR late : INT; END_VAR
END_PROGRAM
