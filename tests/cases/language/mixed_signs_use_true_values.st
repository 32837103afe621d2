(* Signed and unsigned operands compare, divide and select by their true values, at every width. *)
(* expect a = TRUE *)
(* expect b = TRUE *)
(* expect c = TRUE *)
(* expect d = FALSE *)
(* expect e = TRUE *)
(* expect f = TRUE *)
(* expect q = -2000000000 *)
(* expect low = -1 *)
(* expect sum = 3999999999 *)
(* expect wide = -4000000000 *)
(* expect neg = -4000000000 *)
PROGRAM main
VAR
  i : INT := -1; u : UINT := 65535; n : DINT := -1; big : UDINT := 4000000000; l : LINT := -1;
  huge : ULINT := 18446744073709551615; two : DINT := -2;
  a, b, c, d, e, f : BOOL; q, low : DINT; sum : UDINT; wide, neg : LINT;
END_VAR
a := i < u;
b := n < big;
c := l < huge;
d := huge = l;
e := huge > n;
f := big + n > 0;
q := big / two;
low := MIN(big, n);
sum := big + n;
wide := big * n;
neg := -big;
END_PROGRAM
