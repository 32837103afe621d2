(* A stopwatch counts microseconds, so a cycle shorter than a millisecond loses nothing. *)
(* run scans=11 cycle=300us *)
(* expect @3 r = T#0ms *)
(* expect @4 r = T#1ms *)
(* expect r = T#3ms *)
PROGRAM main
VAR started : BOOL; w : TIMER; r : TIME; END_VAR
TSTART w WHEN NOT started;
started := TRUE;
r := w;
END_PROGRAM
