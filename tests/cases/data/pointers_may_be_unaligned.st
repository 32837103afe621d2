(* Memory is little-endian, and a pointer reads and writes at any address. *)
(* expect middle = 84148994 *)
(* expect bytes[2] = 205 *)
(* expect bytes[3] = 171 *)
(* expect bits = 1065353216 *)
(* expect x = 2.0 *)
(* expect gap = 1 *)
PROGRAM main
VAR bytes : ARRAY[0..7] OF BYTE := [1, 2, 3, 4, 5, 6, 7, 8]; x : REAL := 1.0; middle, bits, gap : DWORD;
    d : POINTER TO DWORD; w : POINTER TO WORD; first : DWORD; END_VAR
d := ADR(bytes) + 1;
middle := d^;
first := ADR(bytes);
gap := d - first;
w := ADR(bytes[2]);
w^ := 16#ABCD;
d := ADR(x);
bits := d^;
d^ := 16#40000000;
END_PROGRAM
