(* AUTO functions and nested AUTO blocks are compiled for each type that they are used with. *)
(* run scans=2 *)
(* expect i = 3 *)
(* expect x = 3.5 *)
(* expect t = T#1500ms *)
(* expect whole.total = 14 *)
(* expect fine.total = 1.0 *)
FUNCTION Mean : AUTO
VAR_INPUT a, b : AUTO; END_VAR
Mean := (a + b) / 2;
END_FUNCTION
FUNCTION_BLOCK Accu
VAR_INPUT x : AUTO; END_VAR
VAR_OUTPUT sum : AUTO; END_VAR
sum := sum + x;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Wrapper
VAR_INPUT x : AUTO; END_VAR
VAR_OUTPUT total : AUTO; END_VAR
VAR inner : Accu; END_VAR
inner(x := Mean(x, x), sum => total);
END_FUNCTION_BLOCK
PROGRAM main
VAR seven : INT := 7; half : LREAL := 0.5; i : INT; x : REAL; t : TIME; whole, fine : Wrapper; END_VAR
i := Mean(seven, 0);
x := Mean(7.0, 0);
t := Mean(T#1s, T#2s);
whole(x := seven);
fine(x := half);
END_PROGRAM
