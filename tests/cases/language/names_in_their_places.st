(* Namespaces, shared enumerators, and variables named like functions and types. *)
(* expect max = 4 *)
(* expect a = 10 *)
(* expect b = 20 *)
(* expect closed = TRUE *)
(* expect code = 2 *)
(* expect own = 7 *)
(* expect level = 3.0 *)
NAMESPACE Plant.Tanks
  TYPE Tank : STRUCT level : REAL := 3.0; END_STRUCT; END_TYPE
  VAR_GLOBAL CONSTANT count : INT := 10; END_VAR
  FUNCTION Twice : INT
  VAR_INPUT x : INT; END_VAR
  Twice := x * 2;
  END_FUNCTION
END_NAMESPACE
TYPE Valve : (Open, Closed); Door : (Locked, Closed, Open); END_TYPE
FUNCTION LIMIT : INT
VAR_INPUT x : INT; END_VAR
LIMIT := 7;
END_FUNCTION
USING Plant.Tanks;
PROGRAM main
VAR max, a, b, code, own : INT; d : Door := Open; v : Valve; tank : Tank; level : REAL; mode : (Manual, Automatic) := Automatic; END_VAR
VAR_OUTPUT closed : BOOL; END_VAR
max := MAX(max, 4);
a := Plant.Tanks.count;
b := Twice(count);
closed := Open = v AND d <> Door.Closed AND mode = Automatic;
CASE d OF Locked: code := 1; Open: code := 2; END_CASE;
own := LIMIT(1);
level := tank.level;
END_PROGRAM
