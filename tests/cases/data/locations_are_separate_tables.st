(* Each prefix is a table of its own, any dotted address is distinct, and variables at one location are one. *)
(* expect word = 0 *)
(* expect bit = TRUE *)
(* expect twin = TRUE *)
(* expect deep = 5 *)
(* expect deeper = 6 *)
(* expect %MW3 = 11 *)
(* expect start = 9 *)
(* expect copy = 9 *)
VAR_GLOBAL twin AT %QX0.0 : BOOL; END_VAR
PROGRAM main
VAR bit AT %QX0.0 : BOOL; word AT %QW0 : WORD; deep AT %QW1.1.0 : INT; deeper AT %QW1.1.1 : INT;
    start AT %IW2 : INT := 9; copy : WORD; END_VAR
bit := TRUE;
deep := 5;
deeper := 6;
%MW3 := 11;
copy := INT_TO_WORD(%IW2);
END_PROGRAM
