(* Narrow integers of different signs meet in 32 bits. *)
(* expect a = TRUE *)
(* expect b = 65534 *)
(* expect c = -5 *)
(* expect d = TRUE *)
PROGRAM main
VAR n : INT := -1; u : UINT := 65535; s : USINT := 5; t : USINT := 10; big : UDINT := 4000000000; a, d : BOOL; b, c : DINT; END_VAR
a := n < u;
b := u + n;
c := s - t;
d := big > s;
END_PROGRAM
