(* A shift by the width or more gives 0, and a rotation takes its count modulo the width. *)
(* expect a = 0 *)
(* expect b = 0 *)
(* expect c = 0 *)
(* expect d = 0 *)
(* expect e = 0 *)
(* expect f = 3 *)
(* expect g = 49152 *)
(* expect h = 129 *)
(* expect k = 3 *)
(* expect m = 9223372036854775808 *)
PROGRAM main
VAR x : BYTE := 16#81; w : WORD := 16#8001; dw : DWORD := 16#80000001; lw : LWORD := 16#8000000000000001; n : INT := 8;
    a, f, h : BYTE; b, g : WORD; c, d : DWORD; e, k, m : LWORD; END_VAR
a := SHL(x, n);
b := SHR(w, n * 2);
c := SHL(dw, n * 4);
d := SHR(dw, n * 32);
e := SHL(lw, n * 8);
f := ROL(x, n + 1);
g := ROR(w, n * 2 + 1);
h := ROR(x, n * 5);
k := ROL(lw, n * 8 + 1);
m := SHL(lw, n * 8 - 1);
END_PROGRAM
