(* A BOOL that a pointer has filled with another number is simply TRUE. *)
(* expect both = TRUE *)
(* expect inverse = FALSE *)
(* expect equal = TRUE *)
(* expect number = 1 *)
PROGRAM main
VAR flag, both, inverse, equal : BOOL; yes : BOOL := TRUE; number : INT; p : POINTER TO BYTE; END_VAR
p := ADR(flag);
p^ := 2;
both := flag AND yes;
inverse := NOT flag;
equal := flag = yes;
number := BOOL_TO_INT(flag);
END_PROGRAM
