TYPE Phase : (Idle, Filling, Draining); END_TYPE
PROGRAM main
VAR now : Phase; END_VAR
now := now + 1;
END_PROGRAM
