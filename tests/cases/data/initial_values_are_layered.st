(* A variable's initial value lies over its type's, and that over its members' types'. *)
(* expect s.inner.a = 1 *)
(* expect s.inner.b = 20 *)
(* expect s.name = 'ab' *)
(* expect s.mode = 5 *)
(* expect t.inner.a = 100 *)
(* expect t.inner.b = 20 *)
(* expect t.name = 'x' *)
(* expect v[1].a = 7 *)
(* expect v[1].b = 2 *)
(* expect v[3].a = 7 *)
(* expect v[4].a = 1 *)
(* expect grid[2,1] = 3 *)
(* expect grid[2,2] = 0 *)
(* expect slots[9] = 4 *)
(* expect delay.PT = T#3000ms *)
(* expect fresh = 42 *)
TYPE
  Mode : (Slow := 5, Fast := 9);
  Pair : STRUCT a : INT := 1; b : INT := 2; END_STRUCT;
  Outer : STRUCT inner : Pair := (b := 20); name : STRING(8) := 'ab'; mode : Mode; END_STRUCT;
END_TYPE
FUNCTION Local : INT
VAR o : Outer := (inner := (a := 17)); slot : INT(4..8); END_VAR
o.inner.a := o.inner.a + 1;
Local := o.inner.a + o.inner.b + slot;
END_FUNCTION
PROGRAM main
VAR s : Outer; t : Outer := (inner := (a := 100), name := 'x'); v : ARRAY[1..4] OF Pair := [3((a := 7))];
    grid : ARRAY[1..2, 1..2] OF INT := [1, 2, 3]; slots : ARRAY[0..9] OF INT(4..8); delay : TON := (PT := T#3s); fresh : INT; END_VAR
fresh := Local();
fresh := Local();
END_PROGRAM
