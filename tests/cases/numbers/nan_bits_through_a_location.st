(* Two variables at one location show a real's bits without any pointer. *)
(* expect bits = 2143289344 *)
PROGRAM main
VAR x AT %MD0 : REAL; bits AT %MD0 : DWORD; zero : REAL; END_VAR
x := zero / zero;
END_PROGRAM
