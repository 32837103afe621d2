(* The counter may be an in-out, and EXIT leaves it where it was. *)
(* expect at = 3 *)
(* expect sum = 4 *)
FUNCTION Search : INT
VAR_IN_OUT i : INT; END_VAR
FOR i := 1 TO 9 DO
  IF i = 2 THEN CONTINUE; END_IF;
  Search := Search + i;
  IF i = 3 THEN EXIT; END_IF;
END_FOR;
END_FUNCTION
PROGRAM main
VAR at, sum : INT; END_VAR
sum := Search(at);
END_PROGRAM
