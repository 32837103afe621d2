(* Enumerations may be numbered, typed and qualified, share value names, and convert to integers. *)
(* expect a = 11 *)
(* expect b = TRUE *)
(* expect c = 2 *)
(* expect d = 200 *)
(* expect size = 1 *)
TYPE
  Valve : (Shut := 10, Open, Stuck := -1);
  Door : (Open, Ajar, Shut);
  Code : USINT (Low := 1, High := 200);
END_TYPE
PROGRAM main
VAR v : Valve := Valve#Open; door1 : Door; k : Code := High; a, c, d, size : INT; b : BOOL; END_VAR
a := v;
door1 := Shut;
b := door1 = Door.Shut AND v <> Stuck;
CASE door1 OF Open: c := 0; Ajar: c := 1; Shut: c := 2; END_CASE;
d := k;
size := SIZEOF(k);
END_PROGRAM
