(* A stopwatch that has run for more than 24 days does not wrap to a short wait. *)
(* run scans=4 cycle=240h *)
(* expect @2 r = T#1728000000ms *)
(* expect @3 r = T#2147483647ms *)
PROGRAM main
VAR started : BOOL; w : TIMER; r : TIME; END_VAR
TSTART w WHEN NOT started;
started := TRUE;
r := w;
END_PROGRAM
