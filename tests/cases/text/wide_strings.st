(* WSTRING holds UTF-16, and every string function takes it. *)
(* expect n = 5 *)
(* expect joined = 'Ωmega→∞' *)
(* expect part = 'meg' *)
(* expect found = 6 *)
(* expect less = TRUE *)
(* expect cut = 'Ωm' *)
(* expect narrow = 'mega' *)
(* expect widened = 'café' *)
(* expect size = 6 *)
PROGRAM main
VAR w : WSTRING := "Ωmega"; joined, part, widened : WSTRING; cut : WSTRING(2); n, found, size : INT; less : BOOL;
    narrow : STRING; plain : STRING := 'café'; END_VAR
n := LEN(w);
joined := CONCAT(w, "→", "$221E");
part := MID(w, 3, 2);
found := FIND(joined, "→");
less := "z" < w;
cut := w;
narrow := WSTRING_TO_STRING(RIGHT(w, 4));
widened := STRING_TO_WSTRING(plain);
size := SIZEOF(cut);
END_PROGRAM
