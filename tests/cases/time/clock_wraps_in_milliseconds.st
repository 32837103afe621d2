(* TIME() wraps at 2^32 ms, and differences of readings, timers and stopwatches go straight across. *)
(* run scans=10 cycle=10ms uptime=4294967250ms *)
(* expect since = T#90ms *)
(* expect watch = T#90ms *)
(* expect @6 delay.Q = FALSE *)
(* expect @7 delay.Q = TRUE *)
(* expect @6 pulse.Q = TRUE *)
(* expect @7 pulse.Q = FALSE *)
PROGRAM main
VAR started : BOOL; first, since : TIME; watch : TIMER; delay : TON; pulse : TP; END_VAR
IF NOT started THEN first := TIME(); TSTART watch; started := TRUE; END_IF;
since := TIME() - first;
delay(IN := TRUE, PT := T#70ms);
pulse(IN := TRUE, PT := T#70ms);
END_PROGRAM
