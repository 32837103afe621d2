PROGRAM main
VAR level : Mik.AIN; raw AT %ID1 : DINT; END_VAR
level(nINP := 1);
END_PROGRAM
