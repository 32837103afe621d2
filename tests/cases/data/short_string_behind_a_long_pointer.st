(* A pointer's string may be shorter than its type says, even at the very end of memory. *)
(* expect n = 2 *)
(* expect copy = 'ok!' *)
(* expect last = 'hi' *)
FUNCTION Shout : STRING(255)
VAR_INPUT s : STRING(255); END_VAR
Shout := CONCAT(s, '!');
END_FUNCTION
PROGRAM main
VAR p : POINTER TO STRING(255); n : INT; copy : STRING; last : STRING(3) := 'ok'; END_VAR
p := ADR(last);
n := LEN(p^);
copy := Shout(p^);
p^ := 'hi';
END_PROGRAM
