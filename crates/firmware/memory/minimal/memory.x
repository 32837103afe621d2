/* The image is apart from these, at 0x20000. RAM holds the program's memory and nothing else.
   The stack lies at the bottom of RAM, so that an overflow faults and corrupts nothing. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 128K
    STACK : ORIGIN = 0x20000000, LENGTH = 1K
    RAM   : ORIGIN = 0x20000000 + 1K, LENGTH = 63K
}
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);
