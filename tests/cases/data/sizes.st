(* Members lie in declared order, each aligned to its size. *)
(* expect padded = 24 *)
(* expect offset = 8 *)
(* expect rows = 72 *)
(* expect pointer_size = 4 *)
(* expect text = 81 *)
(* expect flag = 1 *)
TYPE Mixed : STRUCT a : BYTE; b : LREAL; c : INT; END_STRUCT END_TYPE
PROGRAM main
VAR m : Mixed; v : ARRAY[1..3] OF Mixed; p : POINTER TO Mixed; s : STRING; b : BOOL;
    padded, offset, rows, pointer_size, text, flag : DWORD; END_VAR
padded := SIZEOF(m);
offset := ADR(m.b) - ADR(m);
rows := SIZEOF(v);
pointer_size := SIZEOF(p);
text := SIZEOF(s);
flag := SIZEOF(b);
END_PROGRAM
