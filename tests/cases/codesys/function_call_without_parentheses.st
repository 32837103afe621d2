(* A function that has no inputs may be called by its bare name in an expression. *)
(* expect n = 3 *)
VAR_GLOBAL calls : INT; END_VAR
FUNCTION Ticket : INT
calls := calls + 1;
Ticket := calls;
END_FUNCTION
PROGRAM main
VAR n : INT; END_VAR
n := Ticket + Ticket;
END_PROGRAM
