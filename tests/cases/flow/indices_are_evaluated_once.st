(* The value comes before its target's index, earlier indices before later ones, and an instance is found once. *)
(* expect v[2] = 1 *)
(* expect m[2,3] = 9 *)
(* expect bank[1].calls = 1 *)
(* expect bank[2].calls = 0 *)
(* expect seen = 1 *)
VAR_GLOBAL n : INT := 1; END_VAR
FUNCTION Bump : INT
n := n + 1;
Bump := n;
END_FUNCTION
FUNCTION_BLOCK Mover
VAR_INPUT x : INT; END_VAR
VAR_OUTPUT calls : INT; END_VAR
calls := calls + 1;
n := 99;
END_FUNCTION_BLOCK
PROGRAM main
VAR v : ARRAY[1..3] OF INT; m : ARRAY[1..3, 1..3] OF INT; bank : ARRAY[1..2] OF Mover; seen : INT; END_VAR
v[Bump()] := n;
m[n, Bump()] := 9;
n := 1;
bank[n](x := Bump(), calls => seen);
END_PROGRAM
