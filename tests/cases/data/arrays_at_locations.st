(* An array takes one location for each element, which other variables and statements share. *)
(* run scans=2 *)
(* expect @0 before = 7 *)
(* expect @1 before = 20 *)
(* expect third = 30 *)
(* expect %MW13 = 40 *)
(* expect tail[1] = 40 *)
(* expect tail[2] = 5 *)
(* expect registers[1] = 99 *)
(* expect dotted = 1 *)
(* expect %QD3 = 2.5 *)
PROGRAM main
VAR
  registers AT %MW10 : ARRAY[1..4] OF INT := [6, 7];
  tail AT %MW12 : ARRAY[0..2] OF INT;
  second AT %MW11 : INT;
  dotted AT %MW11.1 : INT := 1;
  valves AT %QD0 : ARRAY[0..1, 0..1] OF REAL;
  i, before, third : INT;
END_VAR
before := second;
FOR i := 1 TO 4 DO registers[i] := 10 * i; END_FOR
third := %MW12;
%MW10 := 99;
%MW14 := 5;
valves[1, 1] := 2.5;
END_PROGRAM
