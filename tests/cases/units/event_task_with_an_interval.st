(* A task with both SINGLE and INTERVAL runs on a rise, and periodically only while its trigger is FALSE. *)
(* run scans=9 *)
(* expect @2 handled = 2 *)
(* expect @3 handled = 3 *)
(* expect @6 handled = 3 *)
(* expect @7 handled = 3 *)
(* expect @8 handled = 4 *)
PROGRAM Source
VAR_OUTPUT level : BOOL; END_VAR
VAR k : INT; END_VAR
level := k >= 3 AND k <= 6;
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
TASK event(SINGLE := alarm, INTERVAL := T#20ms, PRIORITY := 1);
PROGRAM s WITH cyclic : Source(level => alarm);
PROGRAM h WITH event : Handler;
END_RESOURCE
END_CONFIGURATION
