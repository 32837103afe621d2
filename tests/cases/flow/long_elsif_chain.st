(* Only the first true branch of a long chain runs. *)
(* run scans=22 *)
(* expect @0 y = 0 *)
(* expect @7 y = 7 *)
(* expect @19 y = 19 *)
(* expect @21 y = -1 *)
PROGRAM main
VAR k, y : INT; END_VAR
IF k <= 0 THEN y := 0;
ELSIF k <= 1 THEN y := 1; ELSIF k <= 2 THEN y := 2; ELSIF k <= 3 THEN y := 3; ELSIF k <= 4 THEN y := 4;
ELSIF k <= 5 THEN y := 5; ELSIF k <= 6 THEN y := 6; ELSIF k <= 7 THEN y := 7; ELSIF k <= 8 THEN y := 8;
ELSIF k <= 9 THEN y := 9; ELSIF k <= 10 THEN y := 10; ELSIF k <= 11 THEN y := 11; ELSIF k <= 12 THEN y := 12;
ELSIF k <= 13 THEN y := 13; ELSIF k <= 14 THEN y := 14; ELSIF k <= 15 THEN y := 15; ELSIF k <= 16 THEN y := 16;
ELSIF k <= 17 THEN y := 17; ELSIF k <= 18 THEN y := 18; ELSIF k <= 19 THEN y := 19;
ELSE y := -1;
END_IF;
k := k + 1;
END_PROGRAM
