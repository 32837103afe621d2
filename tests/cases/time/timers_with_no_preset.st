(* With a PT of zero the delays follow IN in the same call, and there is no pulse. *)
(* run scans=2 *)
(* expect @0 on.Q = TRUE *)
(* expect @0 off.Q = TRUE *)
(* expect @0 pulse.Q = FALSE *)
(* expect @1 on.Q = FALSE *)
(* expect @1 off.Q = FALSE *)
PROGRAM main
VAR first : BOOL := TRUE; on : TON; off : TOF; pulse : TP; END_VAR
on(IN := first, PT := T#0s);
off(IN := first, PT := T#0s);
pulse(IN := first, PT := T#0s);
first := FALSE;
END_PROGRAM
