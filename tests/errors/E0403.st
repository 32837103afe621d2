PROGRAM main
VAR delay : TON; done : BOOL; END_VAR
delay(IN := TRUE, Q := done);
END_PROGRAM
