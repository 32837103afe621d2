(* Each call of a function with AUTO has a type of its own, from its arguments, else from where its result goes. *)
(* expect i = 3 *)
(* expect x = 3.5 *)
(* expect y = 3.5 *)
(* expect t = T#500ms *)
(* expect wide = 30000 *)
(* expect a = 2 *)
(* expect b = 1 *)
(* expect total = 6.5 *)
(* expect name = 'b' *)
FUNCTION Mean : AUTO
VAR_INPUT p, q : AUTO; END_VAR
VAR sum : AUTO; END_VAR
sum := p + q;
Mean := sum / 2;
END_FUNCTION
FUNCTION Swap
VAR_IN_OUT p, q : AUTO; END_VAR
VAR held : AUTO; END_VAR
held := p; p := q; q := held;
END_FUNCTION
FUNCTION SumOf : AUTO
VAR_IN_OUT values : ARRAY[*] OF AUTO; END_VAR
VAR k : DINT; END_VAR
FOR k := LOWER_BOUND(values, 1) TO UPPER_BOUND(values, 1) DO SumOf := SumOf + values[k]; END_FOR;
END_FUNCTION
PROGRAM main
VAR
  i : INT := 3; x : REAL := 3.0; y, total : REAL; t : TIME; wide : DINT; many : INT := 30000; a : INT := 1; b : INT := 2;
  v : ARRAY[2..4] OF REAL := [1.0, 2.0, 3.5]; name : STRING := 'a'; other : STRING := 'b';
END_VAR
i := Mean(i, 4);
x := Mean(x, 4);
y := Mean(3, 4);
t := Mean(T#1s, T#0s);
wide := Mean(many, many);
Swap(a, b);
Swap(name, other);
total := SumOf(v);
END_PROGRAM
