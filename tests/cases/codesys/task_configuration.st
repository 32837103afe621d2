(* A CODESYS task calls programs by name, and one with no interval runs every cycle. *)
(* run scans=5 cycle=100ms *)
(* expect Slow.runs = 3 *)
(* expect Free.runs = 5 *)
(* expect Free.seen = 3 *)
(* expect Unused.runs = 0 *)
PROGRAM Slow
VAR runs : INT; END_VAR
runs := runs + 1;
END_PROGRAM
PROGRAM Free
VAR runs, seen : INT; END_VAR
runs := runs + 1;
seen := Slow.runs;
END_PROGRAM
PROGRAM Unused
VAR runs : INT; END_VAR
runs := runs + 1;
END_PROGRAM
RESOURCE
TASK timed (PRIORITY := 1, INTERVAL := T#200ms);
Slow();
{Additional_info : 1,0,0,0,1,4294967295}
END_TASK
TASK background (PRIORITY := 2);
Free();
END_TASK
END_RESOURCE
