PROGRAM main
VAR level : INT; END_VAR
level := 1
level := 2;
END_PROGRAM
