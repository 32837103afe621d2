TYPE Fraction : REAL(0..1); END_TYPE
