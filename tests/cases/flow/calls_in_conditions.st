(* A call in a condition runs each time that the condition is reached, and only then. *)
(* expect passes = 2 *)
(* expect after_while = 3 *)
(* expect after_repeat = 6 *)
(* expect branch = 2 *)
(* expect calls = 8 *)
VAR_GLOBAL calls : INT; END_VAR
FUNCTION Count : INT
calls := calls + 1;
Count := calls;
END_FUNCTION
PROGRAM main
VAR passes, after_while, after_repeat, branch : INT; END_VAR
WHILE Count() < 3 DO passes := passes + 1; CONTINUE; END_WHILE;
after_while := calls;
REPEAT CONTINUE; UNTIL Count() >= 6 END_REPEAT;
after_repeat := calls;
IF Count() = 0 THEN branch := 1; ELSIF Count() = 8 THEN branch := 2; ELSIF Count() = 9 THEN branch := 3; END_IF;
END_PROGRAM
