(* A member, an element or a bit can be taken straight from a function's result; the first matching label wins. *)
(* expect x = 2.5 *)
(* expect n = 8 *)
(* expect odd = TRUE *)
(* expect arm = 1 *)
(* expect none = 0 *)
(* expect down = 3 *)
TYPE Point : STRUCT x : REAL; v : ARRAY[0..1] OF INT; END_STRUCT; END_TYPE
FUNCTION Make : Point
VAR_INPUT k : INT; END_VAR
Make.x := k / 2.0;
Make.v[1] := k + 3;
END_FUNCTION
PROGRAM main
VAR x : REAL; n, arm, none, down : INT; odd : BOOL; u, count : UINT; END_VAR
x := Make(5).x;
n := Make(5).v[1];
odd := Make(4).v[1].0;
CASE n OF 5..9: arm := 1; 8, 10: arm := 2; END_CASE;
FOR u := 0 TO count - 1 DO none := none + 1; END_FOR;
FOR u := 2 TO 0 BY -1 DO down := down + 1; END_FOR;
END_PROGRAM
