(* With no configuration and no PLC_PRG, every program that nobody calls runs, in source order. *)
(* expect order = 132 *)
VAR_GLOBAL order : DINT; END_VAR
PROGRAM zeta order := order * 10 + 1; helper(); END_PROGRAM
PROGRAM alpha order := order * 10 + 2; END_PROGRAM
PROGRAM helper order := order * 10 + 3; END_PROGRAM
