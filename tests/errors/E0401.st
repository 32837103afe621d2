PROGRAM main
VAR delay : TON; done : BOOL; END_VAR
TON(IN := TRUE, PT := T#1s);
done := delay(IN := TRUE, PT := T#1s);
END_PROGRAM
