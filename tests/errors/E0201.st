PROGRAM main
VAR speed, temp : INT; END_VAR
speed := sped + 1;
speed := sped + 2;
tеmp := 20;
speed := LIMT(0, speed, 100);
speed := pressure;
END_PROGRAM
