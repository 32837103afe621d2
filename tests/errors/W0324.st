PROGRAM main
VAR raw : INT; broken : BOOL; END_VAR
broken := raw = 16#FFFF;
END_PROGRAM
