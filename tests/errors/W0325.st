PROGRAM main
VAR celsius, fahrenheit : REAL; END_VAR
celsius := 5 / 9 * (fahrenheit - 32);
END_PROGRAM
