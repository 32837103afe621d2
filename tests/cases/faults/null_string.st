(* A string function faults on a null pointer. *)
(* fault line=5 *)
PROGRAM main
VAR p : POINTER TO STRING; n : INT; END_VAR
n := LEN(p^);
END_PROGRAM
