PROGRAM main
VAR total : LREAL; shown : REAL; END_VAR
shown := total;
END_PROGRAM
