/* Storage is apart from these, at 0x21000000.
   The stack lies at the bottom of RAM, so that an overflow faults and corrupts nothing. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 256K
    STACK : ORIGIN = 0x20000000, LENGTH = 16K
    RAM   : ORIGIN = 0x20000000 + 16K, LENGTH = 2M
}
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);
