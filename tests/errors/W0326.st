PROGRAM main
VAR CONSTANT pumps : INT := 0; END_VAR
VAR load : INT; END_VAR
load := load / pumps;
END_PROGRAM
