(* Outside a unit, a block takes its AUTO type from the initial value of a pin. *)
(* expect x = 2.5 *)
(* expect t = T#1000ms *)
TYPE Station : STRUCT dwell : UL.Lim := (Max := T#1s); END_STRUCT END_TYPE
VAR_GLOBAL clamp : UL.Lim := (Max := 2.5); END_VAR
PROGRAM main
VAR station : Station; x : REAL; t : TIME; END_VAR
clamp(Inp := 7, Out => x);
station.dwell(Inp := T#5s);
t := station.dwell.Out;
END_PROGRAM
