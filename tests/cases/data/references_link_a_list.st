(* REF_TO starts as NULL, and a structure may refer to its own type. *)
(* expect sum = 6 *)
(* expect was_null = TRUE *)
(* expect twice = 3 *)
TYPE Node : STRUCT value : INT; next : REF_TO Node; END_STRUCT END_TYPE
PROGRAM main
VAR nodes : ARRAY[1..3] OF Node := [(value := 1), (value := 2), (value := 3)]; at : REF_TO Node;
    i, sum, twice : INT; was_null : BOOL; END_VAR
was_null := at = NULL;
FOR i := 1 TO 2 DO nodes[i].next := REF(nodes[i + 1]); END_FOR;
at := REF(nodes[1]);
twice := at^.next^.next^.value;
WHILE at <> NULL DO
  sum := sum + at^.value;
  at := at^.next;
END_WHILE;
END_PROGRAM
