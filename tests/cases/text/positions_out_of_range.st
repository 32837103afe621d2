(* String functions never fault: what lies outside the string is left out. *)
(* expect a = 'abc' *)
(* expect b = '' *)
(* expect c = 'bc' *)
(* expect d = '' *)
(* expect e = 'a' *)
(* expect f = 'abcX' *)
(* expect g = 'Xabc' *)
(* expect h = 0 *)
PROGRAM main
VAR s : STRING := 'abc'; empty, a, b, c, d, e, f, g : STRING; h : INT; END_VAR
a := LEFT(s, 99);
b := RIGHT(s, -1);
c := MID(s, 99, 2);
d := MID(s, 1, 9);
e := DELETE(s, 99, 2);
f := INSERT(s, 'X', 3);
g := INSERT(s, 'X', 0);
h := FIND(empty, s);
END_PROGRAM
