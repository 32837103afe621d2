PROGRAM main
VAR i, n : INT; END_VAR
FOR i := 1 TO 10 DO
  FOR i := 1 TO 3 DO n := n + 1; END_FOR
  i := 10;
END_FOR
END_PROGRAM
