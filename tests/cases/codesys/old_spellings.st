(* FUNCTIONBLOCK, RETAIN PERSISTENT, short literals, CODESYS pin names, and variables named like keywords or units. *)
(* expect b.override = 4 *)
(* expect count.CV = 0 *)
(* expect latch.Q1 = TRUE *)
(* expect noon = '12:00:00' *)
(* expect Scale = 6 *)
(* expect tp = 1 *)
(* expect ltime = 2 *)
(* expect kept = 1 *)
VAR_GLOBAL RETAIN PERSISTENT kept : INT; END_VAR
FUNCTION Scale : INT
VAR_INPUT x : INT; END_VAR
Scale := x;
END_FUNCTION
FUNCTIONBLOCK Old
VAR_OUTPUT override : INT; END_VAR
override := 4;
END_FUNCTION_BLOCK
PROGRAM main
VAR b : Old; count : CTU; latch : SR; noon : TOD := TOD#12:00; Scale, tp, ltime : INT; END_VAR
b;
count(CU := TRUE, RESET := TRUE, PV := 3);
latch(SET1 := TRUE, RESET := TRUE);
Scale := 6; tp := 1; ltime := 2;
kept := kept + 1;
END_PROGRAM
