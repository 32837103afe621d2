PROGRAM main
VAR grid : ARRAY[1..2, 1..3] OF INT; name : STRING; n : INT; END_VAR
n := grid[1];
n := name[1];
END_PROGRAM
