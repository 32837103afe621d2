PROGRAM main
VAR level : INT; delay : TON; done : BOOL; END_VAR
IF level THEN level := 0; END_IF;
delay(IN := TRUE, PT := 500);
done := delay;
END_PROGRAM
