(* No pointer reaches the clock. *)
(* fault line=6 *)
PROGRAM main
VAR p : POINTER TO BYTE; low : DWORD := 1; END_VAR
p := low;
p^ := 0;
END_PROGRAM
