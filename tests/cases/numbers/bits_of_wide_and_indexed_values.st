(* Bits of 64-bit values and of array elements are read and written. *)
(* expect lw = 9223372041149743104 *)
(* expect top = TRUE *)
(* expect low = FALSE *)
(* expect v[2] = 254 *)
(* expect s = 127 *)
(* expect calls = 1 *)
VAR_GLOBAL calls : INT; END_VAR
FUNCTION Two : INT
calls := calls + 1;
Two := 2;
END_FUNCTION
PROGRAM main
VAR lw : LWORD := 1; yes : BOOL := TRUE; top, low : BOOL; v : ARRAY[1..2] OF BYTE := [0, 255]; s : SINT := -1; END_VAR
lw.63 := yes;
lw.32 := TRUE;
lw.0 := NOT yes;
top := lw.63;
low := lw.31;
v[Two()].0 := NOT yes;
s.7 := NOT yes;
END_PROGRAM
