(* Locals whose addresses are taken start afresh at each call, and a callee's do not disturb its caller's. *)
(* run scans=2 *)
(* expect a = 1107 *)
(* expect b = 1107 *)
FUNCTION Add : BOOL
VAR_INPUT p : POINTER TO DINT; amount : DINT; END_VAR
VAR own : ARRAY[0..3] OF DINT := [4(50)]; q : POINTER TO DINT; END_VAR
q := ADR(own[2]);
q^ := q^ * 2;
p^ := p^ + amount + own[2];
END_FUNCTION
FUNCTION Outer : DINT
VAR x : DINT := 7; END_VAR
Add(ADR(x), 1000);
Outer := x;
END_FUNCTION
PROGRAM main
VAR a, b : DINT; END_VAR
a := Outer();
b := Outer();
END_PROGRAM
