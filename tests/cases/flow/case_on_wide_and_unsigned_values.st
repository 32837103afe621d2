(* CASE takes unsigned ranges across the top bit, 64-bit selectors and negative labels. *)
(* expect a = 2 *)
(* expect b = 3 *)
(* expect c = 2 *)
(* expect d = 1 *)
(* expect e = 9 *)
(* expect f = 1 *)
FUNCTION Band : INT
VAR_INPUT x : UDINT; END_VAR
CASE x OF 0..9: Band := 1; 2000000000..3000000000: Band := 2; 4294967295: Band := 3; END_CASE;
END_FUNCTION
FUNCTION Long : INT
VAR_INPUT x : LINT; END_VAR
CASE x OF -5..5: Long := 1; 4294967296, 9000000000..9223372036854775807: Long := 2; ELSE Long := 9; END_CASE;
END_FUNCTION
PROGRAM main
VAR a, b, c, d, e, f : INT; s : SINT := -128; END_VAR
a := Band(2147483648);
b := Band(4294967295);
c := Long(4294967296);
d := Long(-5);
e := Long(4294967297);
CASE s OF -128..-1: f := 1; 0..127: f := 2; END_CASE;
END_PROGRAM
