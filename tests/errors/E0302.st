PROGRAM main
VAR level : REAL; percent : INT; END_VAR
percent := level * 100;
END_PROGRAM
