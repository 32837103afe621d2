(* Only <> holds with a NaN, and division of reals by zero is no fault. *)
(* expect eq = FALSE *)
(* expect ne = TRUE *)
(* expect lt = FALSE *)
(* expect ge = FALSE *)
(* expect not_lt = TRUE *)
(* expect branch = 2 *)
(* expect huge = TRUE *)
PROGRAM main
VAR zero, nan : REAL; eq, ne, lt, ge, not_lt, huge : BOOL; branch : INT; END_VAR
nan := zero / zero;
eq := nan = nan;
ne := nan <> nan;
lt := nan < 1.0;
ge := nan >= 1.0;
not_lt := NOT (nan < 1.0);
IF nan <= 0.0 THEN branch := 1; ELSE branch := 2; END_IF;
huge := 1.0 / zero > 3.0E38;
END_PROGRAM
