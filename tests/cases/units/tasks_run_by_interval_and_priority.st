(* Tasks run at their intervals from the first scan, whatever the uptime, the most urgent first. *)
(* run scans=7 cycle=10ms uptime=4294967283ms *)
(* expect @0 order = 21 *)
(* expect @1 order = 1 *)
(* expect @3 order = 21 *)
(* expect fast.runs = 7 *)
(* expect slow.runs = 3 *)
PROGRAM Worker
VAR_INPUT digit : DINT; END_VAR
VAR_EXTERNAL order : DINT; stamp : TIME; END_VAR
VAR runs : INT; END_VAR
IF stamp <> TIME() THEN order := 0; stamp := TIME(); END_IF;
order := order * 10 + digit;
runs := runs + 1;
END_PROGRAM
CONFIGURATION plant
VAR_GLOBAL order : DINT; stamp : TIME; END_VAR
RESOURCE cpu ON PLC
TASK often(INTERVAL := T#10ms, PRIORITY := 5);
TASK seldom(INTERVAL := T#30ms, PRIORITY := 1);
PROGRAM fast WITH often : Worker(digit := 1);
PROGRAM slow WITH seldom : Worker(digit := 2);
END_RESOURCE
END_CONFIGURATION
