(* A call on an element that is not there is a fault. *)
(* fault line=5 *)
PROGRAM main
VAR bank : ARRAY[1..2] OF TON; i : INT := 3; END_VAR
bank[i](IN := TRUE);
END_PROGRAM
