(* NOT, shifts and rotations work at their operand's width, whatever is done with the result. *)
(* expect a = 15 *)
(* expect b = 224 *)
(* expect c = 65295 *)
(* expect d = 16384 *)
(* expect e = -32768 *)
(* expect f = -2 *)
(* expect g = TRUE *)
(* expect h = 2 *)
PROGRAM main
VAR x : BYTE := 16#F0; w : WORD := 16#F0; n : INT := -4; one : INT := 1; s : SINT := 127;
    a, b, c, d, e, f, h : DINT; g : BOOL; END_VAR
a := NOT x;
b := SHL(x, 1);
c := NOT w;
d := SHL(n, 12) + 32768;
e := ROR(one, 1);
f := ROL(s, 1);
g := (NOT x) = 15;
h := SHR(SHL(w, 9), 12) / 7;
END_PROGRAM
