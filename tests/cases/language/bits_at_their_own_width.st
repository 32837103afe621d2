(* NOT, shifts and rotations use the operand's width; a bare literal takes that of its surroundings. *)
(* expect a = 245 *)
(* expect b = 2 *)
(* expect c = -1 *)
(* expect d = 0 *)
(* expect e = 1124 *)
(* expect f = 65520 *)
(* expect g = 3 *)
(* expect h = 0 *)
(* expect top = TRUE *)
(* expect m = 4294901760 *)
(* expect k = 9223372036854775808 *)
(* expect z = 0 *)
PROGRAM main
VAR
  x : BYTE := 200; y : BYTE := 66; i : INT := -1; w : WORD := 16#FFFF; n : INT := 10; n32 : DINT := -1; far : LINT := 4294967297;
  a, b, g : BYTE; c : INT; d, e : DINT; f, h, z : WORD; top : BOOL; m : DWORD; k : LWORD;
END_VAR
a := NOT (x + y);
b := SHR(x + y, 2);
c := SHR(i, 1);
d := SHL(x, 8);
e := x / 2 + SHL(1, n);
f := NOT 16#F AND w;
e := e + (y OR SHL(SEL(top, 1, 2), n)) - (y OR SHL(1, n));
g := ROL(16#81, 1);
h := SHL(w, n32);
top := (i AND 16#8000) = 16#8000;
m := n32 AND 16#FFFF0000;
k := SHL(1, 63);
z := SHR(w, far);
END_PROGRAM
