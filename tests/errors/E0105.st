PROGRAM main
VAR name : STRING; END_VAR
name := 'pump;
END_PROGRAM
