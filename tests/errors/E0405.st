PROGRAM main
VAR level : INT; END_VAR
level := LIMIT(0, level);
level := ABS(level, 1);
END_PROGRAM
