(* A duration over an integer zero is a division by zero. *)
(* fault line=5 *)
PROGRAM main
VAR t : TIME := T#1s; zero : INT; END_VAR
t := t / zero;
END_PROGRAM
