(* TIME() is the low 32 bits of the uptime in milliseconds, after centuries too. *)
(* run scans=200 cycle=1234567891237us uptime=36500d *)
(* expect wrong = 0 *)
PROGRAM main
VAR wrong : INT; END_VAR
IF TIME_TO_UDINT(TIME()) <> LINT_TO_UDINT(LTIME_TO_LINT(LTIME()) / 1000000) THEN wrong := wrong + 1; END_IF;
END_PROGRAM
