PROGRAM main
VAR total : DINT; shown : INT; END_VAR
shown := total;
END_PROGRAM
