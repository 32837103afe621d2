(* Timers, stopwatches and a block's dt go across 2^32 microseconds. *)
(* run scans=10 cycle=10ms uptime=4294920ms *)
(* expect reading = T#90ms *)
(* expect delay.ET = T#90ms *)
(* expect since = T#90ms *)
(* expect ramp.OUT = 9.0 +- 0.001 *)
PROGRAM main
VAR started : BOOL; first, since, reading : TIME; watch : TIMER; delay : TON; ramp : RAMP_REAL; END_VAR
IF NOT started THEN first := TIME(); TSTART watch; started := TRUE; END_IF;
since := TIME() - first;
reading := watch;
delay(IN := TRUE, PT := T#1s);
ramp(IN := 100.0, ASCEND := 100.0, DESCEND := 100.0, TIMEBASE := T#1s);
END_PROGRAM
