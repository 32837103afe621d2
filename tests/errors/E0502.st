PROGRAM main
VAR CONSTANT ceiling : INT := 10; END_VAR
VAR delay : TON; END_VAR
ceiling := 11;
delay.Q := TRUE;
END_PROGRAM
