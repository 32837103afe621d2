(* Assigning a string writes its characters and one zero, so the bytes after them are the same on every engine. *)
(* expect after_constant = 100 *)
(* expect after_call = 100 *)
(* expect in_function = 0 *)
FUNCTION Pair : STRING
Pair := CONCAT('zzzzzzzz', 'z');
Pair := LEFT(Pair, 2);
END_FUNCTION
FUNCTION Fourth : BYTE
VAR_INPUT s : STRING; END_VAR
VAR p : POINTER TO BYTE; END_VAR
p := ADR(s) + 3;
Fourth := p^;
END_FUNCTION
PROGRAM main
VAR s, t : STRING := 'abcdef'; p : POINTER TO BYTE; after_constant, after_call, in_function : BYTE; END_VAR
s := 'xy';
t := Pair();
p := ADR(s) + 3;
after_constant := p^;
p := ADR(t) + 3;
after_call := p^;
in_function := Fourth(Pair());
END_PROGRAM
