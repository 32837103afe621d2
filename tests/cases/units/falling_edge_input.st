(* An F_EDGE input is true for the call in which the signal falls, and an omitted one does not fall again. *)
(* run scans=5 *)
(* expect @0 f.count = 0 *)
(* expect @1 f.count = 0 *)
(* expect @2 f.count = 1 *)
(* expect f.count = 1 *)
FUNCTION_BLOCK Releases
VAR_INPUT button : BOOL F_EDGE; END_VAR
VAR_OUTPUT count : INT; END_VAR
IF button THEN count := count + 1; END_IF;
END_FUNCTION_BLOCK
PROGRAM main
VAR k : INT; f : Releases; END_VAR
IF k < 3 THEN f(button := k < 2); ELSE f(); END_IF;
k := k + 1;
END_PROGRAM
