(* A value that leaves its subrange is a fault. *)
(* run scans=5 *)
(* fault line=6 *)
PROGRAM main
VAR level : INT(0..2); END_VAR
level := level + 1;
END_PROGRAM
