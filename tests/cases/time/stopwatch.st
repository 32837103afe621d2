(* A stopwatch starts stopped; TSTART restarts it, TSTOP freezes it, and assignment does neither. *)
(* run scans=10 cycle=100ms *)
(* expect @0 r = T#0ms *)
(* expect @1 r = T#0ms *)
(* expect @2 r = T#100ms *)
(* expect @3 r = T#5000ms *)
(* expect @4 r = T#5100ms *)
(* expect @5 r = T#5200ms *)
(* expect @6 r = T#5200ms *)
(* expect @7 r = T#-1000ms *)
(* expect @8 r = T#-1000ms *)
(* expect @9 r = T#0ms *)
(* expect @4 w = T#5100ms *)
(* expect preset = T#2000ms *)
(* expect bank[2] = T#800ms *)
(* expect bank[1] = T#0ms *)
PROGRAM main
VAR k : INT; w : TIMER; r : TIME; preset : TIMER := T#2s; bank : ARRAY[1..2] OF TIMER; END_VAR
CASE k OF
  1: TSTART w; TSTART bank[k + 1];
  3: w := T#5s;
  5, 6: TSTOP w;
  7: w := T#-1s;
  9: TSTART w;
END_CASE;
r := w;
k := k + 1;
END_PROGRAM
