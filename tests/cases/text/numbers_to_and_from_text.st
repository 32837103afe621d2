(* Numbers and BOOLs convert to text and back. *)
(* expect a = '-32768' *)
(* expect b = '18446744073709551615' *)
(* expect c = 'TRUE' *)
(* expect d = '2.5' *)
(* expect e = -12 *)
(* expect f = 1500.0 *)
(* expect g = TRUE *)
(* expect h = 0 *)
(* expect k = 255 *)
(* expect m = 9000000000 *)
(* expect w = '42' *)
PROGRAM main
VAR n : INT := -32768; top : ULINT := 18446744073709551615; yes : BOOL := TRUE; x : REAL := 2.5; text : STRING := '-12';
    a, b, c, d : STRING; e, h : INT; f : REAL; g : BOOL; k : BYTE; m : LINT; w : WSTRING; END_VAR
a := INT_TO_STRING(n);
b := ULINT_TO_STRING(top);
c := BOOL_TO_STRING(yes);
d := REAL_TO_STRING(x);
e := STRING_TO_INT(text);
f := STRING_TO_REAL('1.5E3');
g := STRING_TO_BOOL(c);
h := STRING_TO_INT('pump');
k := STRING_TO_BYTE('16#FF');
m := STRING_TO_LINT('9000000000');
w := INT_TO_WSTRING(e + 54);
END_PROGRAM
