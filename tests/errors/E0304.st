PROGRAM main
VAR level : INT; inside : BOOL; name : STRING; END_VAR
inside := 10 < level < 90;
name := name + '!';
level := MAX(level, T#1s);
END_PROGRAM
