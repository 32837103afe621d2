(* A subrange input is checked at the call. *)
(* fault line=9 *)
FUNCTION Half : INT
VAR_INPUT percent : INT(0..100); END_VAR
Half := percent / 2;
END_FUNCTION
PROGRAM main
VAR x : INT := 101; END_VAR
x := Half(x);
END_PROGRAM
