(* DATE and DT convert to numbers as seconds since 1970, and TOD as milliseconds since midnight. *)
(* expect days = 19782 *)
(* expect next = '2024-03-01' *)
(* expect stamp = '1970-01-02 00:00:01' *)
(* expect hour = 8 *)
(* expect from_real = '00:00:01.5' *)
PROGRAM main
VAR day : DATE := D#2024-02-29; clock : TOD := TOD#08:15:00; x : REAL := 1500.0; days, hour : DWORD; next : DATE; stamp : DT; from_real : TOD; END_VAR
days := DATE_TO_DWORD(day) / 86400;
next := DWORD_TO_DATE((days + 1) * 86400);
stamp := DWORD_TO_DT(days - 19782 + 86401);
hour := TOD_TO_DWORD(clock) / 3600000;
from_real := DWORD_TO_TOD(REAL_TO_DWORD(x));
END_PROGRAM
