(* Arrays of blocks, in-outs and matrices: 24 axes, each with a Kalman filter in LREAL and a ring of events. *)
(* run scans=1000 cycle=10ms *)
(* expect checksum = 383861 *)

TYPE
    Matrix : ARRAY[1..3, 1..3] OF LREAL;
    Motion : (Resting, Forward, Backward);
    Event : STRUCT axis : INT; motion : Motion; position : DINT; END_STRUCT;
    Ring : STRUCT items : ARRAY[0..31] OF Event; head, count : INT; END_STRUCT;
END_TYPE

VAR_GLOBAL seed : DINT := 5150; dropped : DINT; END_VAR

FUNCTION Roll : DINT
VAR_INPUT sides : DINT; END_VAR
seed := (seed * 1990) MOD 1048573;
Roll := seed MOD sides;
END_FUNCTION

FUNCTION Push : BOOL
VAR_IN_OUT ring : Ring; END_VAR
VAR_INPUT item : Event; END_VAR
IF ring.count = 32 THEN
    dropped := (dropped + 1) MOD 1000;
    RETURN;
END_IF;
ring.items[(ring.head + ring.count) MOD 32] := item;
ring.count := ring.count + 1;
Push := TRUE;
END_FUNCTION

FUNCTION Pop : BOOL
VAR_IN_OUT ring : Ring; item : Event; END_VAR
IF ring.count > 0 THEN
    item := ring.items[ring.head];
    ring.head := (ring.head + 1) MOD 32;
    ring.count := ring.count - 1;
    Pop := TRUE;
END_IF;
END_FUNCTION

(* product := a * b, with b transposed if asked. *)
FUNCTION Multiply : BOOL
VAR_IN_OUT product, a, b : Matrix; END_VAR
VAR_INPUT transposed : BOOL; END_VAR
VAR i, j, k : INT; sum : LREAL; END_VAR
FOR i := 1 TO 3 DO
    FOR j := 1 TO 3 DO
        sum := 0.0;
        FOR k := 1 TO 3 DO
            IF transposed THEN sum := sum + a[i, k] * b[j, k]; ELSE sum := sum + a[i, k] * b[k, j]; END_IF;
        END_FOR;
        product[i, j] := sum;
    END_FOR;
END_FOR;
END_FUNCTION

(* Estimates position, speed and acceleration from a noisy position. *)
FUNCTION_BLOCK Kalman
VAR_INPUT measured : LREAL; END_VAR
VAR_OUTPUT x : ARRAY[1..3] OF LREAL; END_VAR
VAR
    f : Matrix := [1.0, 0.125, 0.0078125, 0.0, 1.0, 0.125, 0.0, 0.0, 1.0];
    p : Matrix := [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    fp : Matrix;
END_VAR
VAR_TEMP i, j : INT; gain, top : ARRAY[1..3] OF LREAL; surprise : LREAL; END_VAR
x[1] := x[1] + f[1, 2] * x[2] + f[1, 3] * x[3];
x[2] := x[2] + f[2, 3] * x[3];
Multiply(product := fp, a := f, b := p, transposed := FALSE);
Multiply(product := p, a := fp, b := f, transposed := TRUE);
p[3, 3] := p[3, 3] + 0.5;
surprise := measured - x[1];
FOR i := 1 TO 3 DO
    gain[i] := p[i, 1] / (p[1, 1] + 4.0);
    top[i] := p[1, i];
END_FOR;
FOR i := 1 TO 3 DO
    x[i] := x[i] + gain[i] * surprise;
    FOR j := 1 TO 3 DO p[i, j] := p[i, j] - gain[i] * top[j]; END_FOR;
END_FOR;
END_FUNCTION_BLOCK

(* A simulated axis that reports each change in the direction of its estimated motion. *)
FUNCTION_BLOCK Axis
VAR_INPUT number : INT; END_VAR
VAR_IN_OUT events : Ring; END_VAR
VAR position, speed : DINT; last : Motion; filter : Kalman; END_VAR
VAR_TEMP news : Event; END_VAR
IF Roll(16) = 0 THEN speed := Roll(21) - 10 - position / 500; END_IF;
position := position + speed;
filter(measured := DINT_TO_LREAL(position + Roll(9) - 4));
IF filter.x[2] > 8.0 THEN
    news.motion := Forward;
ELSIF filter.x[2] < -8.0 THEN
    news.motion := Backward;
END_IF;
IF news.motion <> last THEN
    news.axis := number;
    news.position := LREAL_TO_DINT(filter.x[1]);
    IF Push(ring := events, item := news) THEN last := news.motion; END_IF;
END_IF;
END_FUNCTION_BLOCK

PROGRAM main
VAR checksum : DINT; axes : ARRAY[1..24] OF Axis; events : Ring; next : Event; i : INT; END_VAR
FOR i := 1 TO 24 DO axes[i](number := i, events := events); END_FOR;
FOR i := 1 TO 3 DO
    IF NOT Pop(ring := events, item := next) THEN EXIT; END_IF;
    checksum := (checksum * 31 + ABS(next.position) + next.axis + dropped) MOD 1000003;
    IF next.motion = Forward THEN checksum := checksum + 7; END_IF;
END_FOR;
END_PROGRAM
