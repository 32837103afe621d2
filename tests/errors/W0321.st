PROGRAM main
VAR offset : INT; position : UINT; END_VAR
position := offset;
END_PROGRAM
