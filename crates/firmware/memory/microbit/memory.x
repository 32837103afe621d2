/* The upper 128K of flash is storage.
   The stack lies at the bottom of RAM, so that an overflow faults and corrupts nothing. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 128K
    STACK : ORIGIN = 0x20000000, LENGTH = 6K
    RAM   : ORIGIN = 0x20000000 + 6K, LENGTH = 10K
}
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);
