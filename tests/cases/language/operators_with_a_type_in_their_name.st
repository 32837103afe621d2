(* Every input is converted to the type in the name, and an integer result wraps to it. *)
(* expect sum = 10 *)
(* expect wrapped = -5536 *)
(* expect half = 3.5 *)
(* expect more = TRUE *)
(* expect low = 10 *)
PROGRAM main
VAR n : INT := 7; big : INT := 30000; sum, wrapped : DINT; half : REAL; more : BOOL; low : BYTE; END_VAR
sum := ADD_INT(n, 1, 2);
wrapped := ADD_INT(big, big);
half := DIV_REAL(n, 2);
more := GT_INT(IN1 := big, IN2 := n);
low := AND_BYTE(16#5A, 16#0F);
END_PROGRAM
