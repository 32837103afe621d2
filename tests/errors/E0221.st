PROGRAM main
VAR count : INT := 8; samples : ARRAY[1..count] OF REAL; END_VAR
END_PROGRAM
