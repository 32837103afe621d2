(* Each dimension is checked by itself, though the address would lie inside the array. *)
(* fault line=5 *)
PROGRAM main
VAR m : ARRAY[1..3, 1..3] OF INT; j, y : INT; END_VAR
y := m[2, j];
END_PROGRAM
