(* A function's variables, inputs and result wrap as variables in memory do. *)
(* expect a = -128 *)
(* expect b = 44 *)
(* expect c = 4 *)
(* expect d = -32768 *)
FUNCTION Next : SINT
VAR_INPUT x : SINT; END_VAR
Next := x + 1;
END_FUNCTION
FUNCTION Widened : DINT
VAR_INPUT x : USINT; END_VAR
Widened := x;
END_FUNCTION
FUNCTION Halved : DINT
VAR u : USINT := 200; END_VAR
u := u + 64;
Halved := u / 2;
END_FUNCTION
FUNCTION Signed : DINT
VAR n : INT; END_VAR
n.15 := TRUE;
Signed := n;
END_FUNCTION
PROGRAM main
VAR u : USINT := 150; a, b, c, d : DINT; END_VAR
a := Next(127);
b := Widened(u + u);
c := Halved();
d := Signed();
END_PROGRAM
