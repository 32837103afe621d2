(* Of two faults in one statement, the one further left is reported, though the other is in a call. *)
(* fault line=9 *)
FUNCTION Risky : INT
VAR_INPUT d : INT; END_VAR
Risky := 1 / d;
END_FUNCTION
PROGRAM main
VAR v : ARRAY[1..2] OF INT; zero, y : INT; END_VAR
y := v[zero] + Risky(zero);
END_PROGRAM
