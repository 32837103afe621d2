(* An ARRAY[*] in-out takes its argument's bounds. *)
(* expect a = 6 *)
(* expect b = 30 *)
FUNCTION Sum : DINT
VAR_IN_OUT v : ARRAY[*] OF INT; END_VAR
VAR i : DINT; END_VAR
FOR i := LOWER_BOUND(v, 1) TO UPPER_BOUND(v, 1) DO Sum := Sum + v[i]; END_FOR;
END_FUNCTION
PROGRAM main
VAR three : ARRAY[1..3] OF INT := [1, 2, 3]; two : ARRAY[-1..0] OF INT := [10, 20]; a, b : DINT; END_VAR
a := Sum(three);
b := Sum(two);
END_PROGRAM
