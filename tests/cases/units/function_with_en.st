(* A function with EN false is not run, so it cannot fault, and clears ENO. *)
(* run scans=2 *)
(* expect @0 ok = FALSE *)
(* expect @1 ok = TRUE *)
(* expect @1 y = 50 *)
(* expect @0 own = FALSE *)
(* expect @1 own = TRUE *)
FUNCTION Positive : INT
VAR_INPUT x : INT; END_VAR
ENO := x > 0;
Positive := x;
END_FUNCTION
PROGRAM main
VAR d, y, z : INT; ok, own : BOOL; END_VAR
y := DIV(EN := d <> 0, IN1 := 100, IN2 := d, ENO => ok);
z := Positive(x := d, ENO => own);
d := d + 2;
END_PROGRAM
