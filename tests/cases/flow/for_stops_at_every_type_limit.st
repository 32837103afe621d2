(* Unsigned and 64-bit counters and variable steps stop at the limit of the counter's type. *)
(* expect a = 3 *)
(* expect b = 2 *)
(* expect c = 3 *)
(* expect d = 4 *)
(* expect e = 3 *)
(* expect f = 2 *)
(* expect g = 3 *)
(* expect ud = 0 *)
(* expect h = 3 *)
PROGRAM main
VAR ud, down : UDINT; ul : ULINT; l : LINT; u : USINT; s : SINT; hundred : INT := 100; back : DINT := -100;
    a, b, c, d, e, f, g, h : INT; END_VAR
FOR ud := 4294967293 TO 4294967295 DO a := a + 1; END_FOR;
FOR ul := 18446744073709551612 TO 18446744073709551615 BY 2 DO b := b + 1; END_FOR;
FOR l := -9223372036854775806 TO -9223372036854775808 BY -1 DO c := c + 1; END_FOR;
FOR down := 3 TO 0 BY -1 DO d := d + 1; END_FOR;
FOR u := 0 TO 255 BY hundred DO e := e + 1; END_FOR;
FOR s := 0 TO -128 BY back DO f := f + 1; END_FOR;
FOR u := 2 TO 0 BY -1 DO g := g + 1; END_FOR;
FOR l := -9223372036854775808 TO 9223372036854775807 BY 9223372036854775807 DO h := h + 1; END_FOR;
END_PROGRAM
