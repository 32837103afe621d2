(* An expression on constants gives exactly what the same one on variables does. *)
(* expect same = TRUE *)
(* expect single = TRUE *)
(* expect double = TRUE *)
(* expect once = TRUE *)
(* expect third = 0.333333333333333 +- 0.000000000000001 *)
(* expect power = 1024 *)
PROGRAM main
VAR CONSTANT ci : INT := -300; cu : UDINT := 4000000000; cb : BYTE := 16#96; cr : REAL := 0.1; ct : TIME := T#20d; END_VAR
VAR
  i : INT := -300; u : UDINT := 4000000000; b : BYTE := 16#96; r : REAL := 0.1; t : TIME := T#20d;
  one : REAL := 1.0; three : REAL := 3.0; same, single, double, once : BOOL; third, l : LREAL; x : REAL; power : INT;
END_VAR
same := ci * ci * ci * ci = i * i * i * i AND cu + cu = u + u AND cu / ci = u / i AND ci MOD 7 = i MOD 7
  AND ROR(ci, 19) = ROR(i, 19) AND SHR(ci, 3) = SHR(i, 3) AND ROL(cb, 11) = ROL(b, 11) AND (NOT cb) = (NOT b)
  AND INT_TO_SINT(ci) = INT_TO_SINT(i) AND UDINT_TO_REAL(cu) = UDINT_TO_REAL(u) AND ct + ct = t + t AND ct * cr = t * r
  AND SIN(cr) * cr ** cr = SIN(r) * r ** r AND REAL_TO_SINT(cr * 9999) = REAL_TO_SINT(r * 9999);
x := 1.0 / 3.0 + 0.1;
single := x = one / three + r;
l := 2.0;
double := SQRT(2.0) = SQRT(l);
(* Just above the midpoint of two REALs, which an LREAL on the way would round away. *)
x := 1.00000005960464477539062500001;
once := x > one;
third := 1.0 / 3.0;
power := 2 ** 10;
END_PROGRAM
