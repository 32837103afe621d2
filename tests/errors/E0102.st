PROGRAM main
VAR level : INT; END_VAR
IF level > 90 THEN
  level := 90;
ELSE IF level < 10 THEN
  level := 10;
END_IF;
END_PROGRAM
