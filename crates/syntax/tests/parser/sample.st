USING UL ;
TYPE
  Mode : ( Idle , Run := 5 ) ;
  Point : STRUCT
    x , y : REAL := 1.5 ;
    tag : STRING ( 8 ) ;
  END_STRUCT ;
END_TYPE
VAR_GLOBAL CONSTANT
  last : INT := 3 ;
END_VAR
FUNCTION Clamp : INT
  VAR_INPUT
    value : INT ;
  END_VAR
  Clamp := LIMIT ( 0 , value , last ) ;
END_FUNCTION
FUNCTION_BLOCK Walker
  VAR
    table : ARRAY [ 0 .. last ] OF INT := [ 1 , 2 ( 0 ) ] ;
    at_start AT %IX0.0 : BOOL ;
    p : POINTER TO Point ;
    delay : TON := ( PT := T#1s ) ;
  END_VAR
  FOR i := 0 TO last BY 1 DO
    IF table [ i ] > 0 AND NOT at_start THEN
      p ^ . x := ( p ^ . y + 2.0 ) * 3.0 ;
    ELSIF i = 2 THEN
      EXIT ;
    ELSE
      delay ( IN := TRUE , Q => done ) ;
    END_IF ;
  END_FOR ;
  CASE state OF
    Idle :
      state := Run ;
    1 , 2 .. 4 :
      WHILE n < 5 DO
        n := n + 1 ;
      END_WHILE ;
  ELSE
    REPEAT
      n := n - 1 ;
    UNTIL n = 0
    END_REPEAT ;
  END_CASE ;
END_FUNCTION_BLOCK
ACTION Reset :
  n := 0 ;
END_ACTION
PROGRAM Main
FBD
  NETWORK guard
    GOTO out WHEN stop ;
    edge : UL . Front ( IN := go ) ;
  NETWORK out
    TSTART watch WHEN edge . Q ;
END_FBD
END_PROGRAM
CONFIGURATION Plant
  RESOURCE Cpu ON PLC
    TASK Fast ( INTERVAL := T#10ms , PRIORITY := 1 ) ;
    PROGRAM One WITH Fast : Main ;
  END_RESOURCE
END_CONFIGURATION
