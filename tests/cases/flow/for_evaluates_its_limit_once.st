(* The limit and the step are taken once, and the counter ends at the first value past the limit. *)
(* expect passes = 3 *)
(* expect i = 4 *)
(* expect strides = 3 *)
(* expect j = 7 *)
(* expect empty = 5 *)
(* expect skipping = 3 *)
(* expect wrapped = -128 *)
PROGRAM main
VAR i, j, empty, k, passes, strides, skipping : INT; last : INT := 3; stride : INT := 2; wrapped : SINT; END_VAR
FOR i := 1 TO last DO last := 10; passes := passes + 1; END_FOR;
FOR j := 1 TO 5 BY stride DO stride := 1; strides := strides + 1; END_FOR;
FOR empty := 5 TO 4 DO passes := 99; END_FOR;
FOR k := 1 TO 6 DO k := k + 1; skipping := skipping + 1; END_FOR;
FOR wrapped := 126 TO 127 DO ; END_FOR;
END_PROGRAM
