(* A pointer that walks off the program's memory faults. *)
(* fault line=8 *)
PROGRAM main
VAR x : BYTE; END_VAR
VAR_TEMP p : POINTER TO BYTE; END_VAR
p := ADR(x);
WHILE TRUE DO
  x := p^;
  p := p + 1;
END_WHILE;
END_PROGRAM
