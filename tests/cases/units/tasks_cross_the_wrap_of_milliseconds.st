(* Tasks keep their rates while the clock passes 2^31 milliseconds and then 2^32. *)
(* run scans=105 cycle=6h uptime=2147000000ms *)
(* expect daily.runs = 27 *)
(* expect odd.runs = 63 *)
(* expect @99 daily.runs = 25 *)
(* expect @100 daily.runs = 26 *)
(* expect quick.runs = 105 *)
PROGRAM Counter
VAR runs : INT; END_VAR
runs := runs + 1;
END_PROGRAM
CONFIGURATION plant
RESOURCE cpu ON PLC
TASK a(INTERVAL := T#1d, PRIORITY := 0);
TASK b(INTERVAL := T#10h, PRIORITY := 0);
TASK c(INTERVAL := T#7ms, PRIORITY := 0);
PROGRAM daily WITH a : Counter;
PROGRAM odd WITH b : Counter;
PROGRAM quick WITH c : Counter;
END_RESOURCE
END_CONFIGURATION
