(* A write through a pointer is seen by name at once, and the other way round, in loops too. *)
(* expect a = 5 *)
(* expect b = 6 *)
(* expect sum = 30 *)
(* expect in_function = 42 *)
FUNCTION Twice : INT
VAR_INPUT x : INT; END_VAR
VAR p, q : POINTER TO INT; END_VAR
p := ADR(x);
q := ADR(Twice);
x := x + 1;
q^ := p^ * 2;
END_FUNCTION
PROGRAM main
VAR x, a, b, i, sum, in_function : INT; p : POINTER TO INT; END_VAR
p := ADR(x);
x := 1;
p^ := 5;
a := x;
x := 6;
b := p^;
FOR i := 1 TO 4 DO p^ := i * i; sum := sum + x; END_FOR;
in_function := Twice(20);
END_PROGRAM
