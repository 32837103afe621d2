VAR_GLOBAL state : STRING(4) := 'running'; END_VAR
