(* Constants may come after their use, and be members, elements, sizes and enumerators. *)
(* expect n = 6 *)
(* expect size = 24 *)
(* expect last = 7 *)
(* expect label = 'pump-2' *)
(* expect limit = 2.5 *)
(* expect next = 11 *)
(* expect copied = 3 *)
TYPE
  Setup : STRUCT rows : INT := 2; on : BOOL; limits : ARRAY[1..2] OF REAL := [1.5, 2.5]; id : LINT; END_STRUCT;
  Level : (Low := 10, High := Low + 1);
END_TYPE
PROGRAM main
VAR
  grid : ARRAY[1..config.rows * 2] OF INT := [width(7)]; size : INT := SIZEOF(Setup); own : Setup := config;
  label : STRING := CONCAT(prefix, '-2'); limit : REAL := config.limits[2]; n, last, next, copied : INT;
END_VAR
VAR CONSTANT width : INT := UPPER_BOUND(table, 1); prefix : STRING := 'pump'; END_VAR
n := UPPER_BOUND(grid, 1);
last := grid[width];
next := High;
copied := own.rows;
END_PROGRAM
VAR_GLOBAL CONSTANT config : Setup := (rows := 3); END_VAR
VAR_GLOBAL table : ARRAY[0..4] OF BYTE; END_VAR
