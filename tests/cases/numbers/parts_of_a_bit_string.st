(* The standard's partial access names a bit, a byte or a word of a longer bit string. *)
(* expect b = 52 *)
(* expect w = 4660 *)
(* expect x = TRUE *)
(* expect d = 313218680 *)
PROGRAM main
VAR d : DWORD := 16#12345678; b : BYTE; w : WORD; x : BOOL; END_VAR
b := d.%B2;
w := d.%W1;
x := d.%X3;
d.%B2 := 16#AB;
END_PROGRAM
