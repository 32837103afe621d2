(* A real saturates at the bounds of the integer type that it becomes, and a NaN gives 0. *)
(* expect si = 127 *)
(* expect us = 0 *)
(* expect ub = 255 *)
(* expect i = -32768 *)
(* expect ui = 65535 *)
(* expect d = 2147483647 *)
(* expect ud = 4294967295 *)
(* expect ud0 = 0 *)
(* expect l = -9223372036854775808 *)
(* expect ul = 18446744073709551615 *)
(* expect nan_i = 0 *)
(* expect nan_ul = 0 *)
(* expect edge = 32767 *)
(* expect high = 3000000000 *)
(* expect cut = -2147483648 *)
PROGRAM main
VAR big : REAL := 1.0E30; zero : REAL; near : LREAL := 32767.5; three : LREAL := 2999999999.5;
    si : SINT; us : USINT; ub : BYTE; i, nan_i, edge : INT; ui : UINT; d, cut : DINT; ud, ud0, high : UDINT;
    l : LINT; ul, nan_ul : ULINT; END_VAR
si := REAL_TO_SINT(big);
us := REAL_TO_USINT(-big);
ub := REAL_TO_BYTE(big);
i := REAL_TO_INT(-big);
ui := REAL_TO_UINT(big);
d := REAL_TO_DINT(big);
ud := REAL_TO_UDINT(big);
ud0 := REAL_TO_UDINT(-big);
l := REAL_TO_LINT(-big);
ul := REAL_TO_ULINT(big);
nan_i := REAL_TO_INT(zero / zero);
nan_ul := REAL_TO_ULINT(zero / zero);
edge := LREAL_TO_INT(near);
high := LREAL_TO_UDINT(three);
cut := TRUNC(-big);
END_PROGRAM
