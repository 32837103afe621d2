(* Dates are built from parts, split again, and converted between the short and the long types. *)
(* expect built = TRUE *)
(* expect y = 2024 *)
(* expect mo = 2 *)
(* expect d = 29 *)
(* expect h = 23 *)
(* expect mi = 59 *)
(* expect s = 58 *)
(* expect weekday = 4 *)
(* expect parts = TRUE *)
(* expect long = TRUE *)
(* expect seconds = 86400 *)
(* expect ms = 3600000 *)
(* expect span = T#-86400000ms *)
(* expect early = TRUE *)
PROGRAM main
VAR
  stamp : DT := DT#2024-02-29-23:59:58; fine : LDT; one : LTIME := T#1s; day : DATE := D#1970-01-02;
  y, mo, d, h, mi, s, weekday : INT; built, parts, long, early : BOOL; seconds, ms : UDINT; span : TIME;
END_VAR
SPLIT_DT(IN := stamp, YEAR => y, MONTH => mo, DAY => d, HOUR => h, MINUTE => mi, SECOND => s);
built := CONCAT_DT(y, mo, d, h, mi, s, 0) = stamp AND CONCAT_DATE_TOD(CONCAT_DATE(y, mo, d), CONCAT_TOD(h, mi, s, 0)) = stamp;
weekday := DAY_OF_WEEK(DT_TO_DATE(stamp));
parts := DT_TO_DATE(stamp) = D#2024-02-29 AND DT_TO_TOD(stamp) = TOD#23:59:58;
fine := stamp;
long := LDT_TO_DT(fine + one) = stamp + T#1s AND LTIME_TO_TIME(one * 2) = T#2s AND LDT_TO_TOD(fine) = TOD#23:59:58;
seconds := DATE_TO_UDINT(day);
ms := TOD_TO_UDINT(TOD#01:00:00);
span := SUB_DATE_DATE(D#1970-01-01, day);
early := LDT_TO_LTOD(LDT#1969-12-31-23:00:00) = LTOD#23:00:00;
END_PROGRAM
