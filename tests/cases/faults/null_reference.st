(* A reference is checked as a pointer is. *)
(* fault line=5 *)
PROGRAM main
VAR r : REF_TO INT; END_VAR
r^ := 1;
END_PROGRAM
