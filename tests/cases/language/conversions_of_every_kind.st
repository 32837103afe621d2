(* Overloaded, truncating, BCD, text, character and enumeration conversions, and the byte order functions. *)
(* expect a = 3 *)
(* expect b = -2 *)
(* expect c = 32767 *)
(* expect d = 42 *)
(* expect e = 66 *)
(* expect text = '12A' *)
(* expect n = 17 *)
(* expect wide = 2 *)
(* expect phase = 2 *)
(* expect swapped = 2018915346 *)
(* expect valid = TRUE *)
(* expect last = 'pear' *)
(* expect hi = 18 *)
(* expect w = 43572 *)
TYPE Step : (Idle, Fill, Drain); END_TYPE
PROGRAM main
VAR
  x : REAL := 2.7; big : REAL := 1E9; zero : REAL; k : INT := 12; letter : CHAR := 'A'; s : Step; dw : DWORD := 16#12345678;
  a, b, c, d, n, wide, phase : INT; e, hi : BYTE; text, last : STRING; swapped : DWORD; valid : BOOL; w : WORD := 16#1234;
END_VAR
a := TO_INT(x);
b := REAL_TRUNC_INT(-x);
c := TRUNC(big);
d := BCD_TO_INT(BYTE#16#42);
e := WORD_TO_BYTE(INT_TO_BCD(d));
text := CONCAT(TO_STRING(k), letter);
n := WSTRING_TO_INT("17");
wide := LEN(INT_TO_WSTRING(k));
s := TO_Step(k - 10);
phase := s;
swapped := TO_BIG_ENDIAN(dw);
valid := IS_VALID(x) AND NOT IS_VALID(x / zero) AND IS_VALID_BCD(dw) AND NOT IS_VALID_BCD(w + 6);
last := MAX(text, 'pear', 'apple');
hi := w.%B1;
w.%B1 := 16#AA;
END_PROGRAM
