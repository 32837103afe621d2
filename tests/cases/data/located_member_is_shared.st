(* Every instance of a block shares its located variable. *)
(* expect %MW0 = 13 *)
(* expect a.total = 13 *)
FUNCTION_BLOCK Adder
VAR_INPUT n : INT; END_VAR
VAR total AT %MW0 : INT := 10; END_VAR
total := total + n;
END_FUNCTION_BLOCK
PROGRAM main
VAR a, b : Adder; END_VAR
a(n := 1);
b(n := 2);
END_PROGRAM
