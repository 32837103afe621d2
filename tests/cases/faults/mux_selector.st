(* MUX faults when its selector numbers no input. *)
(* run scans=4 *)
(* fault line=6 *)
PROGRAM main
VAR k, y : INT; END_VAR
y := MUX(k, 10, 20, 30);
k := k + 1;
END_PROGRAM
