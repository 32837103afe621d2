(* A function's own variable is read before a call's output or in-out changes it. *)
(* expect a = 18 *)
(* expect b = 13 *)
FUNCTION Give : INT
VAR_OUTPUT seven : INT := 7; END_VAR
Give := 10;
END_FUNCTION
FUNCTION Double : INT
VAR_IN_OUT x : INT; END_VAR
x := x * 2;
Double := 10;
END_FUNCTION
FUNCTION ByOutput : INT
VAR x : INT := 1; END_VAR
ByOutput := x + Give(seven => x) + x;
END_FUNCTION
FUNCTION ByInOut : INT
VAR x : INT := 1; END_VAR
ByInOut := x + Double(x) + x;
END_FUNCTION
PROGRAM main
VAR a, b : INT; END_VAR
a := ByOutput();
b := ByInOut();
END_PROGRAM
