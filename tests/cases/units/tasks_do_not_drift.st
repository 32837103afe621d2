(* A task whose interval is no multiple of the cycle keeps its average rate, and a faster one runs once a scan. *)
(* run scans=101 cycle=10ms uptime=3ms *)
(* expect @2 odd.runs = 1 *)
(* expect @3 odd.runs = 2 *)
(* expect @5 odd.runs = 3 *)
(* expect odd.runs = 41 *)
(* expect quick.runs = 101 *)
PROGRAM Counter
VAR runs : INT; END_VAR
runs := runs + 1;
END_PROGRAM
CONFIGURATION plant
RESOURCE cpu ON PLC
TASK a(INTERVAL := T#25ms, PRIORITY := 0);
TASK b(INTERVAL := T#3ms, PRIORITY := 0);
PROGRAM odd WITH a : Counter;
PROGRAM quick WITH b : Counter;
END_RESOURCE
END_CONFIGURATION
