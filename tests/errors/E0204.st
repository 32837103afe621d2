TYPE Colour : (Red, Green); END_TYPE
PROGRAM main
VAR delay : TON; done : BOOL; lamp : Colour; END_VAR
done := delay.Done;
lamp := Colour#Gren;
END_PROGRAM
