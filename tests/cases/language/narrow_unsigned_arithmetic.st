(* Narrow unsigned values are computed in 32 bits: a difference may be negative and a product may need every bit. *)
(* expect below = TRUE *)
(* expect scaled = 3600000 *)
(* expect x = 3600000000.0 *)
(* expect gap = 10 *)
(* expect back = -5 *)
(* expect stored = 246 *)
PROGRAM main
VAR
  p : UINT := 60000; a : BYTE := 5; b : BYTE := 15; zero : UINT;
  below : BOOL; scaled : UDINT; x : LREAL; gap, stored : BYTE; back : DINT;
END_VAR
below := a - b < 0;
scaled := p * p / 1000;
x := p * p;
gap := ABS(a - b);
back := (p * zero - 10) / 2;
stored := a - b;
END_PROGRAM
