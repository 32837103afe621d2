(* Structures and arrays are passed and returned by value, and may be selected. *)
(* expect p.x = 2 *)
(* expect p.y = 1 *)
(* expect q.x = 1 *)
(* expect r.y = 1 *)
(* expect kept[1] = 1 *)
(* expect total = 16 *)
(* expect chosen.x = 2 *)
TYPE Point : STRUCT x : SINT; y : LINT; END_STRUCT; Triple : ARRAY[1..3] OF INT; END_TYPE
FUNCTION Flip : Point
VAR_INPUT p : Point; END_VAR
Flip.x := LINT_TO_SINT(p.y);
Flip.y := p.x;
END_FUNCTION
FUNCTION Spoil : INT
VAR_INPUT v : Triple; END_VAR
v[1] := 11;
Spoil := v[1] + v[2] + v[3];
END_FUNCTION
PROGRAM main
VAR p : Point := (x := 1, y := 2); q, r, chosen : Point; kept : Triple := [1, 2, 3]; total : INT; yes : BOOL := TRUE; END_VAR
q := Flip(Flip(p));
p := Flip(p);
r := Flip(q);
total := Spoil(kept);
chosen := SEL(yes, q, Flip(q));
END_PROGRAM
