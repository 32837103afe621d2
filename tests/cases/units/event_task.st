(* A SINGLE task runs once for each rise of its trigger, and a program's output may be connected to a global. *)
(* run scans=8 *)
(* expect @1 handled = 0 *)
(* expect @2 handled = 1 *)
(* expect @4 handled = 1 *)
(* expect @6 handled = 2 *)
(* expect handled = 2 *)
PROGRAM Source
VAR_OUTPUT level : BOOL; END_VAR
VAR k : INT; END_VAR
level := k MOD 4 >= 2;
k := k + 1;
END_PROGRAM
PROGRAM Handler
VAR_EXTERNAL handled : INT; END_VAR
handled := handled + 1;
END_PROGRAM
CONFIGURATION plant
VAR_GLOBAL alarm : BOOL; handled : INT; END_VAR
RESOURCE cpu ON PLC
TASK cyclic(INTERVAL := T#10ms, PRIORITY := 0);
TASK event(SINGLE := alarm, PRIORITY := 1);
PROGRAM s WITH cyclic : Source(level => alarm);
PROGRAM h WITH event : Handler;
END_RESOURCE
END_CONFIGURATION
