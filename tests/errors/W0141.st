PROGRAM main
VAR run, lamp : BOOL; END_VAR
{ lamp := run; }
END_PROGRAM
