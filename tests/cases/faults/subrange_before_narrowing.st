(* A subrange is checked on the whole value, not on what is left after it wraps. *)
(* fault line=5 *)
PROGRAM main
VAR level : USINT(0..100); x : USINT := 200; END_VAR
level := x + 60;
END_PROGRAM
