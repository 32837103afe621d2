(* Durations and dates convert to their literals and back. *)
(* expect a = 'T#1m30s' *)
(* expect b = 'D#2024-02-29' *)
(* expect c = T#2500ms *)
(* expect same = TRUE *)
PROGRAM main
VAR t : TIME := T#90s; day : DATE := D#2024-02-29; stamp : DT := DT#2031-07-04-05:06:07; a, b : STRING; c : TIME; same : BOOL; END_VAR
a := TIME_TO_STRING(t);
b := DATE_TO_STRING(day);
c := STRING_TO_TIME('T#2s500ms');
same := STRING_TO_DT(DT_TO_STRING(stamp)) = stamp;
END_PROGRAM
