(* The analog inputs of the Mik blocks start at %ID1, so this array could not lie in one piece. *)
(* reject line=4 *)
PROGRAM main
VAR inputs AT %ID0 : ARRAY[0..3] OF REAL; level : Mik.AIN; END_VAR
level();
END_PROGRAM
