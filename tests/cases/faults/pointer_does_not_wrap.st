(* An address near the top of 32 bits does not wrap round to the program's memory. *)
(* fault line=6 *)
PROGRAM main
VAR v : ARRAY[0..99] OF DINT; p : POINTER TO ARRAY[0..99] OF DINT; top : DWORD := 16#FFFFFFF0; END_VAR
p := top;
p^[20] := 1;
END_PROGRAM
