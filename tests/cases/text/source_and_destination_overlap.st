(* A string may be computed from itself. *)
(* expect a = 'xabc' *)
(* expect b = 'abcabcabc' *)
(* expect c = 'cde' *)
(* expect d = 'aabcbc' *)
(* expect e = 'cab' *)
(* expect tight = 'xyabc' *)
PROGRAM main
VAR a, b, d, e : STRING := 'abc'; c : STRING := 'abcde'; tight : STRING(5) := 'abcde'; END_VAR
a := CONCAT('x', a);
b := CONCAT(b, b, b);
c := RIGHT(c, 3);
d := INSERT(d, d, 1);
e := CONCAT(RIGHT(e, 1), LEFT(e, 2));
tight := CONCAT('xy', tight);
END_PROGRAM
