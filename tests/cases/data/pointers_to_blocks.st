(* A block is called through a pointer, whether it is the user's or the library's. *)
(* run scans=3 cycle=100ms *)
(* expect @0 a.n = 5 *)
(* expect @0 b.n = 0 *)
(* expect a.n = 10 *)
(* expect b.n = 5 *)
(* expect seen = 10 *)
(* expect delay.ET = T#200ms *)
(* expect done = TRUE *)
FUNCTION_BLOCK Accu
VAR_INPUT x : INT; END_VAR
VAR_OUTPUT n : INT; END_VAR
n := n + x;
END_FUNCTION_BLOCK
VAR_GLOBAL a : Accu; END_VAR
PROGRAM main
VAR b : Accu; delay : TON; p : POINTER TO Accu; t : POINTER TO TON; odd, done : BOOL; seen : INT; END_VAR
a(x := 0);
IF odd THEN p := ADR(b); ELSE p := ADR(a); END_IF;
p^(x := 5, n => seen);
odd := NOT odd;
t := ADR(delay);
t^(IN := TRUE, PT := T#200ms);
done := t^.Q;
END_PROGRAM
