(* AND evaluates both operands, and a result that nothing reads is computed all the same. *)
(* fault line=6 *)
FUNCTION Idle : BOOL
VAR_INPUT d : LINT; END_VAR
VAR unused : BOOL; END_VAR
unused := d <> 0 AND 10 / d > 1;
END_FUNCTION
PROGRAM main
VAR zero : LINT; END_VAR
Idle(zero);
END_PROGRAM
