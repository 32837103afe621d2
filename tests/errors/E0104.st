PROGRAM main
VAR level : INT; END_VAR
level := 1 § 2;
END_PROGRAM
