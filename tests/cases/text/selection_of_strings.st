(* SEL, MUX, MIN and MAX take strings of different lengths. *)
(* expect a = 'stopped' *)
(* expect b = 'two' *)
(* expect c = 'apple' *)
(* expect d = 'pear' *)
PROGRAM main
VAR on : BOOL; k : INT := 2; short : STRING(3) := 'two'; x : STRING := 'pear'; y : STRING(9) := 'apple'; a, b, c, d : STRING; END_VAR
a := SEL(on, 'stopped', x);
b := MUX(k, 'zero', LEFT(x, 1), short);
c := MIN(x, y);
d := MAX(y, x, 'fig');
END_PROGRAM
