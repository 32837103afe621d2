PROGRAM main
VAR heater : BOOL; END_VAR
heater;
END_PROGRAM
