PROGRAM main
VAR run, lamp : BOOL; END_VAR
LD run
ST lamp
END_PROGRAM
