PROGRAM main
VAR step, speed : INT; END_VAR
CASE step OF
  1..5: speed := 10;
  5, 6: speed := 20;
END_CASE;
END_PROGRAM
