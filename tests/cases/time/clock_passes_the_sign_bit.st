(* Readings either side of 2^31 ms subtract correctly, as TIME and as DWORD. *)
(* run scans=10 cycle=10ms uptime=2147483600ms *)
(* expect since = T#90ms *)
(* expect unsigned = 90 *)
(* expect reading = T#90ms *)
(* expect @4 off.Q = TRUE *)
(* expect @8 off.Q = FALSE *)
PROGRAM main
VAR started : BOOL; first, since, reading : TIME; unsigned : DWORD; watch : TIMER; off : TOF; END_VAR
off(IN := NOT started, PT := T#70ms);
IF NOT started THEN first := TIME(); TSTART watch; started := TRUE; END_IF;
since := TIME() - first;
unsigned := TIME_TO_DWORD(TIME()) - TIME_TO_DWORD(first);
reading := watch;
END_PROGRAM
