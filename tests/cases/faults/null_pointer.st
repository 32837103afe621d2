(* A null pointer faults, even for a member that lies far from its start. *)
(* fault line=6 *)
TYPE Big : STRUCT pad : ARRAY[0..19] OF BYTE; x : BYTE; END_STRUCT END_TYPE
PROGRAM main
VAR room : Big; p : POINTER TO Big; y : BYTE; END_VAR
y := p^.x;
END_PROGRAM
