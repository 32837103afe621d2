(* An action follows its unit, works on that unit's variables, and is called from inside or outside it. *)
(* expect a.n = 100 *)
(* expect b.n = 102 *)
(* expect total = 11 *)
FUNCTION_BLOCK Counter
VAR_INPUT by : INT := 1; END_VAR
VAR_OUTPUT n : INT; END_VAR
IF n = 0 THEN Preset; END_IF
n := n + by;
END_FUNCTION_BLOCK
ACTION Preset:
n := 100;
RETURN;
n := -1;
END_ACTION
PROGRAM main
VAR a, b : Counter; total : INT; END_VAR
a();
b(by := 2);
a.Preset();
AddTen;
total := total + 1;
END_PROGRAM
ACTION AddTen:
total := total + 10;
END_ACTION
