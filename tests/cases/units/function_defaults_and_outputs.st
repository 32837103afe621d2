(* Omitted strings and structures take their defaults, and outputs convert, negate and may be strings. *)
(* expect a = 'pump:3' *)
(* expect b = 'fan:3' *)
(* expect wide = 3.0 *)
(* expect inverse = FALSE *)
(* expect label = 'fan' *)
TYPE Setup : STRUCT n : INT := 3; END_STRUCT END_TYPE
FUNCTION Describe : STRING
VAR_INPUT name : STRING := 'pump'; how : Setup; END_VAR
VAR_OUTPUT n : INT; ok : BOOL := TRUE; echo : STRING; END_VAR
Describe := CONCAT(name, ':', INT_TO_STRING(how.n));
n := how.n;
echo := name;
END_FUNCTION
PROGRAM main
VAR a, b, label : STRING; wide : REAL; inverse : BOOL := TRUE; END_VAR
a := Describe();
b := Describe(name := 'fan', n => wide, NOT ok => inverse, echo => label);
END_PROGRAM
