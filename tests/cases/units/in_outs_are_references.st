(* An in-out is the caller's variable itself: two may be one, and one may be handed on. *)
(* expect x = 12 *)
(* expect s = 'ab!' *)
(* expect v[2] = 8 *)
(* expect delay.IN = TRUE *)
FUNCTION Both : BOOL
VAR_IN_OUT p, q : INT; END_VAR
p := p + 1;
q := q * 2;
END_FUNCTION
FUNCTION_BLOCK Relay
VAR_IN_OUT n : INT; text : STRING; list : ARRAY[1..2] OF INT; timer : TON; END_VAR
Both(n, n);
Both(list[1], list[2]);
text := CONCAT(text, '!');
timer(IN := TRUE);
END_FUNCTION_BLOCK
PROGRAM main
VAR x : INT := 5; s : STRING := 'ab'; v : ARRAY[1..2] OF INT := [0, 4]; delay : TON; r : Relay; END_VAR
r(n := x, text := s, list := v, timer := delay);
END_PROGRAM
