(* A limit that the counter cannot hold is neither wrapped nor moved onto the counter's first value. *)
(* expect none = 0 *)
(* expect all = 6 *)
(* expect none_down = 0 *)
(* expect varying = 0 *)
(* expect long = 2 *)
PROGRAM main
VAR u : USINT; count : INT; far : DINT := 1000; huge : LINT := 5000000000; d : DINT; one : INT := 1;
    none, all, none_down, varying, long : INT; END_VAR
FOR u := 0 TO count - 1 DO none := none + 1; END_FOR;
FOR u := 250 TO far DO all := all + 1; END_FOR;
FOR u := 255 TO far BY -1 DO none_down := none_down + 1; END_FOR;
FOR u := 0 TO count - 1 BY one DO varying := varying + 1; END_FOR;
FOR d := 2147483646 TO huge DO long := long + 1; END_FOR;
END_PROGRAM
