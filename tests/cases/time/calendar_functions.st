(* The standard's functions build a date from its parts and take it apart. *)
(* expect built = '2024-02-29' *)
(* expect y = 2024 *)
(* expect m = 2 *)
(* expect d = 29 *)
(* expect weekday = 4 *)
(* expect noon = '12:00:01.5' *)
PROGRAM main
VAR year : INT := 2024; built : DATE; y, m, d, weekday : INT; noon : TOD; END_VAR
built := CONCAT_DATE(year, 2, 29);
SPLIT_DATE(built, y, m, d);
weekday := DAY_OF_WEEK(built);
noon := CONCAT_TOD(year - 2012, 0, 1, 500);
END_PROGRAM
