(* VAR_CONFIG gives each instance its own location and initial value. *)
(* expect a = 3 *)
(* expect b = 10 *)
(* expect c = 20 *)
FUNCTION_BLOCK Drive
VAR_OUTPUT speed AT %Q* : INT; END_VAR
VAR gain : INT := 1; END_VAR
speed := gain * 10;
END_FUNCTION_BLOCK
PROGRAM main
VAR left, right : Drive; END_VAR
VAR_OUTPUT a, b, c : INT; END_VAR
left();
right();
b := left.speed;
c := right.speed;
END_PROGRAM
PROGRAM reader
main.a := (%QW0 + %QW1) / 10;
END_PROGRAM
CONFIGURATION plant
RESOURCE cpu ON PLC
  PROGRAM line : main;
  PROGRAM meter : reader;
END_RESOURCE
VAR_CONFIG
  cpu.line.left.speed AT %QW0 : INT;
  cpu.line.right.speed AT %QW1 : INT;
  cpu.line.right.gain : INT := 2;
END_VAR
END_CONFIGURATION
