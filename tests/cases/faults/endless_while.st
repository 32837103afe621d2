(* The watchdog names the loop. *)
(* fault line=5 *)
PROGRAM main
VAR n : DINT; done : BOOL; END_VAR
WHILE NOT done DO
  n := n + 1;
END_WHILE;
END_PROGRAM
