PROGRAM main
VAR steps : ARRAY[1..3] OF INT; flags : BYTE; END_VAR
steps[0] := 1;
flags.8 := TRUE;
END_PROGRAM
