PROGRAM main
VAR level : INT; END_VAR
level := level / 0;
END_PROGRAM
