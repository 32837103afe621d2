PROGRAM main
VAR code : BYTE; share : INT(0..100); END_VAR
code := 256;
share := 101;
END_PROGRAM
