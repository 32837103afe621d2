{attribute 'pack_mode' := '1'}
TYPE Frame : STRUCT kind : BYTE; length : DINT; END_STRUCT END_TYPE
