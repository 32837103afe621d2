(* PLC_PRG alone is scheduled; it calls programs, with or without parentheses, and reads their variables. *)
(* run scans=2 *)
(* expect PLC_PRG.seen = 6 *)
(* expect Pump.runs = 6 *)
(* expect Idle.runs = 0 *)
(* expect PLC_PRG.doubled = 10 *)
PROGRAM Idle
VAR runs : INT; END_VAR
runs := runs + 1;
END_PROGRAM
PROGRAM Pump
VAR_INPUT speed : INT; END_VAR
VAR_OUTPUT twice : INT; END_VAR
VAR runs : INT; END_VAR
runs := runs + 1;
twice := speed * 2;
END_PROGRAM
PROGRAM PLC_PRG
VAR seen, doubled : INT; END_VAR
Pump;
Pump();
Pump(speed := 5, twice => doubled);
seen := Pump.runs;
END_PROGRAM
