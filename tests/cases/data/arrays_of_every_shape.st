(* Negative bounds, three dimensions, arrays of arrays, whole copies, and indices of any integer type. *)
(* expect a = 5 *)
(* expect b = 123 *)
(* expect c = 8 *)
(* expect d = 5 *)
(* expect e = 6 *)
(* expect f = 6 *)
(* expect copy[-2] = 5 *)
(* expect line[-2] = 0 *)
PROGRAM main
VAR line, copy : ARRAY[-2..2] OF SINT; cube : ARRAY[0..1, -1..2, 1..3] OF LINT; rows : ARRAY[1..2] OF ARRAY[1..3] OF INT;
    m : SINT := -2; one : USINT := 1; two : UDINT := 2; long : LINT := -2; huge : ULINT := 2; a, c, d, e, f : INT; b : LINT; END_VAR
line[m] := 5;
line[two] := 6;
a := line[-2];
cube[one, two, 3] := 123;
b := cube[1, 2, one + 2];
rows[two][3] := 8;
rows[1] := rows[two];
c := rows[one][3];
d := line[long];
e := line[huge];
f := line[2];
copy := line;
line[m] := 0;
END_PROGRAM
