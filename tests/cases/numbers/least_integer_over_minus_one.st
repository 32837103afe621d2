(* The least integer over -1 wraps, its remainder is 0, and so is any remainder by 0. *)
(* expect a = -2147483648 *)
(* expect b = 0 *)
(* expect c = -9223372036854775808 *)
(* expect d = 0 *)
(* expect e = 0 *)
(* expect f = -2147483648 *)
(* expect g = -128 *)
PROGRAM main
VAR least : DINT := -2147483648; long : LINT := -9223372036854775808; m : DINT := -1; zero : DINT; s : SINT := -128;
    a, b, e, f : DINT; c, d : LINT; g : SINT; END_VAR
a := least / m;
b := least MOD m;
c := long / m;
d := long MOD m;
e := 7 MOD zero;
f := ABS(least);
g := ABS(s);
END_PROGRAM
