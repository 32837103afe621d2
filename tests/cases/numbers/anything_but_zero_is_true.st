(* A conversion to BOOL tests the whole value against zero. *)
(* expect a = TRUE *)
(* expect b = TRUE *)
(* expect c = TRUE *)
(* expect d = FALSE *)
(* expect e = FALSE *)
(* expect f = 1 *)
PROGRAM main
VAR n : INT := 256; l : LINT := 16#1_0000_0000; x : REAL := 0.25; z : LREAL; a, b, c, d, e : BOOL; f : LWORD; END_VAR
a := INT_TO_BOOL(n);
b := LINT_TO_BOOL(l);
c := REAL_TO_BOOL(x);
d := LREAL_TO_BOOL(-z);
e := BYTE_TO_BOOL(INT_TO_BYTE(n));
f := BOOL_TO_LWORD(a);
END_PROGRAM
