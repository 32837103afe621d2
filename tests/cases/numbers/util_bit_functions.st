(* PACK, EXTRACT, PUTBIT and UNPACK. *)
(* expect packed = 133 *)
(* expect third = TRUE *)
(* expect beyond = FALSE *)
(* expect put = 2147483781 *)
(* expect u.B7 = TRUE *)
(* expect u.B1 = FALSE *)
PROGRAM main
VAR yes : BOOL := TRUE; no, third, beyond : BOOL; packed : BYTE; put : DWORD; u : UNPACK; END_VAR
packed := PACK(yes, no, yes, no, no, no, no, yes);
third := EXTRACT(packed, 2);
beyond := EXTRACT(packed, 32);
put := PUTBIT(packed, 31, yes);
u(B := packed);
END_PROGRAM
