FUNCTION Late : BOOL
VAR delay : TON; END_VAR
delay(IN := TRUE, PT := T#1s);
Late := delay.Q;
END_FUNCTION
