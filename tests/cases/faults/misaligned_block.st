(* A block cannot be called at an address where none can lie. *)
(* fault line=6 *)
PROGRAM main
VAR a, b : TON; p : POINTER TO TON; END_VAR
p := ADR(a) + 1;
p^();
END_PROGRAM
