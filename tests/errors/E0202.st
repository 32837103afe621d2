PROGRAM main
VAR
  level : REEL;
  smooth : DIG_FLTR;
END_VAR
smooth(IN_VAL := level);
END_PROGRAM
