(* REAL arithmetic rounds to 32 bits after each operation, with no fused multiply-add. *)
(* expect lost = 0.0 *)
(* expect kept = 1.0 *)
(* expect unfused = 0.0 *)
(* expect power = 1024.0 *)
(* expect angle = 2.3561945 *)
PROGRAM main
VAR big : REAL := 16777216.0; wide : LREAL := 16777216.0; a : REAL := 4097.0; square : REAL := 16785408.0;
    two : LREAL := 2.0; lost, unfused : REAL; kept, power, angle : LREAL; END_VAR
lost := big + 1.0 - big;
kept := wide + 1.0 - wide;
unfused := a * a - square;
power := two ** 10;
angle := ATAN2(two, -two);
END_PROGRAM
