(* An empty argument leaves its pin alone. *)
(* run scans=3 cycle=100ms *)
(* expect done = TRUE *)
(* expect delay.PT = T#200ms *)
PROGRAM main
VAR delay : TON := (PT := T#200ms); done : BOOL; END_VAR
delay(IN := TRUE, PT := , Q => done, ET => );
END_PROGRAM
