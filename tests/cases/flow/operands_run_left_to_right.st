(* An operand is read before a call to its right changes it, and after one to its left. *)
(* expect a = 3 *)
(* expect b = 6 *)
(* expect c = 344 *)
(* expect d = 5 *)
(* expect e = TRUE *)
(* expect f = 6 *)
VAR_GLOBAL n : DINT := 1; END_VAR
FUNCTION Bump : DINT
n := n + 1;
Bump := n;
END_FUNCTION
FUNCTION Digits : DINT
VAR_INPUT x, y, z : DINT; END_VAR
Digits := x * 100 + y * 10 + z;
END_FUNCTION
PROGRAM main
VAR a, b, c, d, f : DINT; e, no : BOOL; END_VAR
a := n + Bump();
b := Bump() + n;
c := Digits(n, Bump(), n);
e := NOT (no AND Bump() > 0);
d := SEL(no, n, Bump());
f := n;
END_PROGRAM
