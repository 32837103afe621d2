(* A string is cut to fit an input, a result, an output, a member and an element, and spares its neighbours. *)
(* expect n = 3 *)
(* expect result = 'abcd' *)
(* expect out = 'ab' *)
(* expect r.name = 'abc' *)
(* expect r.after = 7 *)
(* expect v[1] = 'ab' *)
(* expect v[2] = 'zz' *)
(* expect echoed = 'abcde' *)
TYPE Row : STRUCT name : STRING(3); after : BYTE := 7; END_STRUCT END_TYPE
FUNCTION Length : INT
VAR_INPUT s : STRING(3); END_VAR
Length := LEN(s);
END_FUNCTION
FUNCTION Short : STRING(4)
VAR_INPUT s : STRING; END_VAR
Short := s;
END_FUNCTION
FUNCTION_BLOCK Echo
VAR_INPUT s : STRING(5); END_VAR
VAR_OUTPUT t : STRING; END_VAR
t := s;
END_FUNCTION_BLOCK
PROGRAM main
VAR long : STRING := 'abcdefgh'; n : INT; result, echoed : STRING; out : STRING(2); r : Row; e : Echo;
    v : ARRAY[1..2] OF STRING(2) := ['yy', 'zz']; i : INT := 1; END_VAR
n := Length(long);
result := Short(CONCAT(long, long));
e(s := long, t => out);
echoed := e.t;
r.name := long;
v[i] := CONCAT(long, 'x');
END_PROGRAM
