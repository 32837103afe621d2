VAR_GLOBAL
  steps : ARRAY[1..3] OF INT := [10, 20, 30, 40];
  level : INT := [1, 2];
END_VAR
