(* Long and short intervals keep their rates while the clock passes 2^32 microseconds again and again. *)
(* run scans=145 cycle=10m uptime=4294967295us *)
(* expect hourly.runs = 25 *)
(* expect odd.runs = 58 *)
(* expect shift.runs = 4 *)
(* expect @47 shift.runs = 1 *)
(* expect @48 shift.runs = 2 *)
(* expect quick.runs = 145 *)
PROGRAM Counter
VAR runs : INT; END_VAR
runs := runs + 1;
END_PROGRAM
CONFIGURATION plant
RESOURCE cpu ON PLC
TASK a(INTERVAL := T#1h, PRIORITY := 0);
TASK b(INTERVAL := T#25m, PRIORITY := 0);
TASK c(INTERVAL := T#8h, PRIORITY := 0);
TASK d(INTERVAL := T#7ms, PRIORITY := 0);
PROGRAM hourly WITH a : Counter;
PROGRAM odd WITH b : Counter;
PROGRAM shift WITH c : Counter;
PROGRAM quick WITH d : Counter;
END_RESOURCE
END_CONFIGURATION
