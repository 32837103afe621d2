(* ARRAY[*] takes arrays of any bounds, passes them on, and one instance can be called with several. *)
(* expect a = 6 *)
(* expect b = 30 *)
(* expect cells = 6 *)
(* expect first = 3 *)
(* expect second = 2 *)
FUNCTION Total : INT
VAR_IN_OUT v : ARRAY[*] OF INT; END_VAR
VAR k : DINT; END_VAR
FOR k := LOWER_BOUND(v, 1) TO UPPER_BOUND(v, 1) DO Total := Total + v[k]; END_FOR;
END_FUNCTION
FUNCTION Cells2 : DINT
VAR_IN_OUT m : ARRAY[*, *] OF BYTE; END_VAR
Cells2 := (UPPER_BOUND(m, 1) - LOWER_BOUND(m, 1) + 1) * (UPPER_BOUND(m, 2) - LOWER_BOUND(m, 2) + 1);
END_FUNCTION
FUNCTION_BLOCK Adder
VAR_IN_OUT v : ARRAY[*] OF INT; END_VAR
VAR_OUTPUT sum : INT; count : DINT; END_VAR
sum := Total(v);
count := SIZEOF(v) / 2;
END_FUNCTION_BLOCK
PROGRAM main
VAR
  three : ARRAY[-1..1] OF INT := [1, 2, 3]; two : ARRAY[5..6] OF INT := [10, 20]; m : ARRAY[1..2, 0..2] OF BYTE;
  add : Adder; a, b : INT; cells, first, second : DINT;
END_VAR
add(v := three, sum => a, count => first);
add(v := two, sum => b, count => second);
cells := Cells2(m);
END_PROGRAM
