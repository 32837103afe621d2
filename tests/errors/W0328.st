PROGRAM main
VAR high, low : BYTE; whole : WORD; END_VAR
whole := SHL(high, 8) OR low;
END_PROGRAM
