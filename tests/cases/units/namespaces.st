(* Namespaces nest and are opened by USING; the nearer name wins, and a user's name hides the library's. *)
(* expect a = 1 *)
(* expect b = 2 *)
(* expect c = 12 *)
(* expect own.Q = 7 *)
(* expect filter.Out = 3 *)
NAMESPACE Plant
  FUNCTION Id : INT Id := 1; END_FUNCTION
  NAMESPACE Boiler
    FUNCTION Id : INT Id := 2; END_FUNCTION
    FUNCTION Both : INT Both := Plant.Id() * 10 + Id(); END_FUNCTION
  END_NAMESPACE
END_NAMESPACE
FUNCTION_BLOCK TON
VAR_OUTPUT Q : INT := 7; END_VAR
END_FUNCTION_BLOCK
USING Plant;
USING UL;
PROGRAM main
VAR a, b, c : INT; own : TON; filter : Lim; END_VAR
a := Id();
b := Plant.Boiler.Id();
c := Plant.Boiler.Both();
own();
filter(Inp := c, Max := 3, Min := 0);
END_PROGRAM
