(* An index is not cut to 32 bits before it is checked. *)
(* fault line=5 *)
PROGRAM main
VAR v : ARRAY[0..3] OF INT; i : LINT := 4294967297; END_VAR
v[i] := 1;
END_PROGRAM
