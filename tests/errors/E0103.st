PROGRAM main
VAR level : INT; END_VAR
level := 1;
END_IF;
END_PROGRAM
