/* Times a workload's C twin on the MPS2 board. The twin is compiled with main and printf renamed to these. */
#include <stdarg.h>

#include "board.h"

#define COUNTER (*(volatile uint32_t *)0x40028018)

int twin_main(int argc, char **argv);

static int32_t checksum;

int twin_printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    checksum = va_arg(arguments, int);
    va_end(arguments);
    return 0;
}

int main(void) {
    char *arguments[] = {"twin", SCANS};
    uint32_t start = COUNTER;
    twin_main(2, arguments);
    board_print_number((int32_t)(COUNTER - start));
    board_print("\n");
    board_print_number(checksum);
    board_print("\n");
    return 0;
}
