(* A step that turns out to be zero is stopped by the watchdog. *)
(* fault line=5 *)
PROGRAM main
VAR i, stride : INT; END_VAR
FOR i := 1 TO 2 BY stride DO ; END_FOR;
END_PROGRAM
