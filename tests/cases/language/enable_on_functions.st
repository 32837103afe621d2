(* With EN false a function does not run, its target keeps its value and ENO is FALSE; a body can clear ENO too. *)
(* expect a = 9 *)
(* expect b = 5 *)
(* expect ran = TRUE *)
(* expect skipped = FALSE *)
(* expect c = 1 *)
(* expect refused = FALSE *)
(* expect failed = TRUE *)
(* expect kept = FALSE *)
(* expect quotient = 9 *)
FUNCTION Root : INT
VAR_INPUT x : INT; END_VAR
IF x < 0 THEN ENO := FALSE; RETURN; END_IF;
Root := REAL_TO_INT(SQRT(x));
END_FUNCTION
PROGRAM main
VAR a, b, c, quotient : INT := 9; zero : INT; ran, failed : BOOL; skipped, refused, kept : BOOL := TRUE; t : TON; END_VAR
a := Root(EN := FALSE, x := 25, ENO => skipped);
b := Root(EN := TRUE, x := 25, ENO => ran);
c := 1 + Root(x := -1, ENO => refused);
Root(x := -1, NOT ENO => failed);
quotient := DIV(EN := zero <> 0, IN1 := 1, IN2 := zero);
t(EN := zero > 0, IN := TRUE);
kept := t.ENO;
END_PROGRAM
