(* A string or structure is taken as it was before a later argument changes it. *)
(* expect joined = 'old-new' *)
(* expect sum = 12 *)
(* expect same = FALSE *)
TYPE Box : STRUCT n : INT; END_STRUCT END_TYPE
VAR_GLOBAL name : STRING := 'old'; box1 : Box := (n := 2); END_VAR
FUNCTION Rename : STRING
VAR_INPUT wanted : STRING; END_VAR
name := wanted;
Rename := '-';
END_FUNCTION
FUNCTION Refill : INT
box1.n := 50;
Refill := 10;
END_FUNCTION
FUNCTION Total : INT
VAR_INPUT b : Box; extra : INT; END_VAR
Total := b.n + extra;
END_FUNCTION
PROGRAM main
VAR joined : STRING; sum : INT; same : BOOL; END_VAR
joined := CONCAT(name, Rename('new'), name);
sum := Total(box1, Refill());
same := name = Rename('-');
END_PROGRAM
