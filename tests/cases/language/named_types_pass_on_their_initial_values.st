(* A named type's initial value reaches variables, elements and members, under any that they give. *)
(* expect a = 50 *)
(* expect b = 7 *)
(* expect c = 50 *)
(* expect d = 50 *)
(* expect e = 2 *)
(* expect f = 9 *)
TYPE
  Percent : INT := 50; Share : Percent; Row : ARRAY[1..3] OF Share;
  Pair : STRUCT left : Share; right : INT := 1; END_STRUCT; Preset : Pair := (right := 2);
END_TYPE
PROGRAM main
VAR a : Share; row : Row := [7]; p : Preset; q : Preset := (left := 9); b, c, d, e, f : INT; END_VAR
b := row[1]; c := row[3]; d := p.left; e := q.right; f := q.left;
END_PROGRAM
