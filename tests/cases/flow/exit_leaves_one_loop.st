(* EXIT and CONTINUE belong to the innermost loop, through CASE and IF; RETURN leaves them all. *)
(* expect inner = 6 *)
(* expect outer = 3 *)
(* expect found = 23 *)
FUNCTION Factors : INT
VAR i, j : INT; END_VAR
FOR i := 2 TO 5 DO
  j := 0;
  REPEAT
    j := j + 1;
    IF i * j = 6 THEN Factors := i * 10 + j; RETURN; END_IF;
  UNTIL j = 5 END_REPEAT;
END_FOR;
Factors := -1;
END_FUNCTION
PROGRAM main
VAR i, j, inner, outer, found : INT; END_VAR
FOR i := 1 TO 3 DO
  j := 0;
  WHILE TRUE DO
    j := j + 1;
    CASE j OF 2: CONTINUE; 4: EXIT; END_CASE;
    inner := inner + 1;
  END_WHILE;
  outer := outer + 1;
END_FOR;
found := Factors();
END_PROGRAM
