(* Dates and times of day convert to each other and to numbers, past 2038 too. *)
(* expect day = '2100-03-01' *)
(* expect clock = '12:30:15' *)
(* expect joined = TRUE *)
(* expect seconds = 4107587415 *)
(* expect ms = 45015000 *)
(* expect later = TRUE *)
(* expect gap = T#86400000ms *)
PROGRAM main
VAR stamp : DT := DT#2100-03-01-12:30:15; day : DATE; clock : TOD; joined, later : BOOL; seconds, ms : UDINT; gap : TIME; END_VAR
day := DT_TO_DATE(stamp);
clock := DT_TO_TOD(stamp);
joined := CONCAT_DATE_TOD(day, clock) = stamp;
seconds := DT_TO_UDINT(stamp);
ms := TOD_TO_UDINT(clock);
later := stamp > DT#2020-01-01-00:00:00;
gap := day - D#2100-02-28;
END_PROGRAM
