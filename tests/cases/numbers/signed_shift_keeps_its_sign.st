(* SHR of a signed integer fills with its sign, as in CODESYS, until the width is reached. *)
(* expect a = -1 *)
(* expect b = -2 *)
(* expect c = -1 *)
(* expect d = 0 *)
(* expect e = 0 *)
(* expect f = -1073741824 *)
(* expect g = 16384 *)
(* expect folded = -2 *)
(* expect h = 0 *)
PROGRAM main
VAR month : INT := 3; s : SINT := -8; l : LINT := -1; least : DINT := -2147483648; w : WORD := 16#8000; n : INT := 8;
    a, b, d, f, g, folded, h : DINT; c, e : LINT; END_VAR
a := SHR(month - 4, 1);
b := SHR(s, n - 6);
c := SHR(l, n * 8 - 1);
d := SHR(s, n);
e := SHR(l, n * 8);
f := SHR(least, 1);
g := SHR(w, 1);
folded := SHR(INT#-4, 1);
h := SHR(least, 32);
END_PROGRAM
