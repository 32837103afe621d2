(* Starts a pump once the level has been high for 50 ms, stops it when the level is low, and counts the starts. *)
PROGRAM main
VAR
  level AT %IW0 : INT;
  pump AT %QX0.0 : BOOL;
  flow AT %QD0 : REAL;
  high : TON;
END_VAR
VAR RETAIN
  starts : DINT;
END_VAR
  high(IN := level > 800, PT := T#50ms);
  IF high.Q AND NOT pump THEN
    pump := TRUE;
    starts := starts + 1;
  ELSIF level < 200 THEN
    pump := FALSE;
  END_IF;
  flow := SEL(pump, 0.0, 2.0 * SQRT(INT_TO_REAL(level)));
END_PROGRAM
