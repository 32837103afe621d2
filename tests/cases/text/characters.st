(* CHAR and WCHAR compare, select a CASE and convert to codes and strings. *)
(* expect code = 65 *)
(* expect next = 'B' *)
(* expect s = 'AB' *)
(* expect first = 'p' *)
(* expect kind = 1 *)
(* expect wide = 937 *)
PROGRAM main
VAR c : CHAR := 'A'; w : WCHAR := "Ω"; next, first : CHAR; code : BYTE; s : STRING; kind : INT; wide : WORD; END_VAR
code := CHAR_TO_BYTE(c);
next := BYTE_TO_CHAR(code + 1);
s := CONCAT(CHAR_TO_STRING(c), CHAR_TO_STRING(next));
first := STRING_TO_CHAR('pump');
IF c < next AND c = 'A' THEN kind := 1; END_IF;
wide := WCHAR_TO_WORD(w);
END_PROGRAM
