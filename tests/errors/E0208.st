VAR_GLOBAL CONSTANT
  rows : INT := cells / 8;
  cells : INT := rows * 8;
END_VAR
