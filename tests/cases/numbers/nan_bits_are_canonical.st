(* A program that looks at the bits of a NaN sees the same ones on every processor. *)
(* expect quotient = 2143289344 *)
(* expect root = 2143289344 *)
(* expect sum = 2143289344 *)
(* expect long = 9221120237041090560 *)
(* expect moved = 4290772993 *)
PROGRAM main
VAR zero, x, y : REAL; lx : LREAL; quotient, root, sum, moved : DWORD; long : LWORD;
    p : POINTER TO DWORD; q : POINTER TO LWORD; END_VAR
p := ADR(x);
x := zero / zero;
quotient := p^;
x := SQRT(zero - 1.0);
root := p^;
p^ := 16#FFC00001;
y := x;
lx := x;
x := x + 1.0;
sum := p^;
q := ADR(lx);
long := q^;
p := ADR(y);
moved := p^;
END_PROGRAM
