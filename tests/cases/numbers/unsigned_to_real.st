(* An unsigned integer with its top bit set becomes a positive real. *)
(* expect a = 4294967295.0 +- 0.0 *)
(* expect b = 1.8446744E19 *)
(* expect c = 255.0 *)
(* expect d = 4.2949673E9 *)
(* expect e = -1.0 *)
(* expect f = 1.0 *)
PROGRAM main
VAR ud : UDINT := 4294967295; ul : ULINT := 18446744073709551615; b8 : BYTE := 255; l : LINT := -1; yes : BOOL := TRUE;
    a, b, e : LREAL; c, d, f : REAL; END_VAR
a := UDINT_TO_LREAL(ud);
b := ULINT_TO_LREAL(ul);
c := BYTE_TO_REAL(b8);
d := UDINT_TO_REAL(ud);
e := LINT_TO_LREAL(l);
f := BOOL_TO_REAL(yes);
END_PROGRAM
