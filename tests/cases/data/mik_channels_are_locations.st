(* The hardware blocks and located variables share the process image, declared or not. *)
(* expect sensor.OUT = 40.0 *)
(* expect %QX0.2 = TRUE *)
(* expect lamp = TRUE *)
(* expect %QD1 = 0.0 *)
(* expect other = 7 *)
PROGRAM main
VAR level AT %ID2 : REAL := 40.0; lamp AT %QX0.2 : BOOL; other AT %QW0 : INT := 7; sensor : Mik.AIN; relay : Mik.DOT; END_VAR
sensor(nINP := 2);
relay(nOUT := 3, dIN := TRUE);
END_PROGRAM
