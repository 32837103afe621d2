(* An enumeration counts, bounds an array and takes a number; one output feeds two variables; a local can be read. *)
(* expect sum = 6 *)
(* expect is_last = TRUE *)
(* expect a = 4 *)
(* expect b = 4 *)
(* expect seen = 3 *)
TYPE Bath : (Rinse := 1, Wash, Dry); END_TYPE
FUNCTION_BLOCK Next
VAR_OUTPUT out : INT; END_VAR
VAR base : INT := 3; END_VAR
out := base + 1;
END_FUNCTION_BLOCK
PROGRAM main
VAR minutes : ARRAY[Rinse..Dry] OF INT := [1, 2, 3]; bath : Bath; n : Next; sum, a, b, seen : INT; is_last : BOOL; END_VAR
FOR bath := Rinse TO Dry DO sum := sum + minutes[bath]; END_FOR
bath := sum / 2;
is_last := bath = Dry;
n(out => a, out => b);
seen := n.base;
END_PROGRAM
