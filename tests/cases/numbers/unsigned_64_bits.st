(* ULINT divides, compares and selects without a sign. *)
(* expect q = 6148914691236517205 *)
(* expect r = 5 *)
(* expect above = TRUE *)
(* expect low = 3 *)
(* expect high = 18446744073709551615 *)
(* expect held = 10 *)
PROGRAM main
VAR top : ULINT := 18446744073709551615; three : ULINT := 3; q, r, low, high, held : ULINT; above : BOOL; END_VAR
q := top / three;
r := top MOD 10;
above := top > three;
low := MIN(top, three);
high := MAX(three, top);
held := LIMIT(three, top, 10);
END_PROGRAM
