(* The largest UDINT is not the index -1. *)
(* fault line=5 *)
PROGRAM main
VAR v : ARRAY[-2..2] OF INT; i : UDINT := 4294967295; END_VAR
v[i] := 1;
END_PROGRAM
