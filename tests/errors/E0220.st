TYPE Node : STRUCT value : INT; next : Node; END_STRUCT END_TYPE
