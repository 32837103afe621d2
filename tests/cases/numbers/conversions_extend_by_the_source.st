(* Widening follows the sign of the source, and narrowing drops high bits even in the middle of an expression. *)
(* expect a = 18446744073709551615 *)
(* expect b = 4294967295 *)
(* expect c = 65535 *)
(* expect d = -1 *)
(* expect e = 44 *)
(* expect f = -56 *)
(* expect g = 4294967295 *)
(* expect h = 255 *)
PROGRAM main
VAR m : SINT := -1; u : UDINT := 4294967295; n : INT := 300; big : LINT := 16#7_0000_00C8;
    a : ULINT; b, f : LINT; c, d, e, h : DINT; g : DWORD; END_VAR
a := SINT_TO_ULINT(m);
b := UDINT_TO_LINT(u);
c := SINT_TO_UINT(m);
d := UDINT_TO_DINT(u);
e := INT_TO_BYTE(n) + 0;
f := LINT_TO_SINT(big);
g := SINT_TO_DWORD(m);
h := WORD_TO_BYTE(SINT_TO_WORD(m));
END_PROGRAM
