(* An index one below its bound faults even in a short loop whose range is known. *)
(* fault line=6 *)
FUNCTION_BLOCK Window
VAR buffer : ARRAY[1..4] OF WORD; i : INT; sum : DWORD; END_VAR
FOR i := 3 TO 0 BY -1 DO
  sum := sum + buffer[i];
END_FOR;
END_FUNCTION_BLOCK
PROGRAM main
VAR w : Window; END_VAR
w();
END_PROGRAM
