(* Cyrillic literals make the character set Windows-1251, and names may be Cyrillic too. *)
(* expect длина = 5 *)
(* expect первый = 205 *)
(* expect конец = 'сос' *)
(* expect широкая = 'Насос' *)
PROGRAM main
VAR имя : STRING := 'Насос'; конец : STRING; широкая : WSTRING; длина : INT; первый : BYTE; p : POINTER TO BYTE; END_VAR
ДЛИНА := LEN(Имя);
p := ADR(имя);
первый := p^;
конец := RIGHT(имя, 3);
широкая := STRING_TO_WSTRING(имя);
END_PROGRAM
