PROGRAM main
VAR level : INT; END_VAR
level := level * ;
END_PROGRAM
