(* LTIME counts nanoseconds in 64 bits and converts to and from TIME. *)
(* run scans=3 cycle=10ms *)
(* expect ns = 1500000001 *)
(* expect short = T#1500ms *)
(* expect back = 2000000000 *)
(* expect now = 20000000 *)
(* expect year = TRUE *)
(* expect third = 500000000 *)
PROGRAM main
VAR t : LTIME := LTIME#1s500ms; two : TIME := T#2s; ns, back, now, third : LINT; short : TIME; year : BOOL; END_VAR
ns := LTIME_TO_LINT(t + LTIME#1ns);
short := LTIME_TO_TIME(t);
back := LTIME_TO_LINT(TIME_TO_LTIME(two));
now := LTIME_TO_LINT(LTIME());
year := t + LTIME#365d > LTIME#365d;
third := LTIME_TO_LINT(t / 3);
END_PROGRAM
