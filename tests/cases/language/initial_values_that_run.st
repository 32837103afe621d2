(* A function's local may start from its inputs, and a lasting pointer from an address, once. *)
(* run scans=2 *)
(* expect a = 15 *)
(* expect @0 seen = 1 *)
(* expect @1 seen = 2 *)
(* expect shared = 8 *)
VAR_GLOBAL total : INT := 8; to_total : REF_TO INT := REF(total); END_VAR
FUNCTION Thrice : INT
VAR_INPUT x : INT; END_VAR
VAR twice : INT := x * 2; END_VAR
Thrice := twice + x;
END_FUNCTION
PROGRAM main
VAR v : ARRAY[0..1] OF INT := [1, 2]; p : POINTER TO INT := ADR(v); a, seen, shared : INT; END_VAR
a := Thrice(5);
seen := p[0];
p := p + SIZEOF(INT);
shared := to_total^;
END_PROGRAM
