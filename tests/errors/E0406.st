FUNCTION Bump
VAR_IN_OUT count : DINT; END_VAR
count := count + 1;
END_FUNCTION
PROGRAM main
VAR parts : INT; END_VAR
Bump(parts);
END_PROGRAM
