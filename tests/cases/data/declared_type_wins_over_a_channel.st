(* A location that a hardware block also has is read and set as the program declares it. *)
(* expect %QD1 = -5 *)
(* expect %QD2 = 12.5 *)
PROGRAM main
VAR count AT %QD1 : DINT; valve : Mik.AOT; END_VAR
count := -5;
valve(nOUT := 2, INP := 12.5);
END_PROGRAM
