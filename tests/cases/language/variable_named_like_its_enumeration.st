(* A variable with no members does not hide the enumeration or namespace before a dot. *)
(* expect n = 2 *)
(* expect same = TRUE *)
(* expect twice = 14 *)
TYPE Mode : (Off, Manual, Auto); END_TYPE
NAMESPACE Gain
  FUNCTION Double : INT VAR_INPUT x : INT; END_VAR Double := 2 * x; END_FUNCTION
END_NAMESPACE
PROGRAM main
VAR mode : Mode; n : WORD; same : BOOL; gain : INT := 7; twice : INT; END_VAR
mode := Mode.Auto;
n := Mode.Auto;
same := mode = Mode.Auto;
twice := Gain.Double(gain);
END_PROGRAM
