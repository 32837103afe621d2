/* As much of the MPS2 board (AN385) as the example needs. It prints "done" when main returns. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

void board_print(const char *text);
void board_print_number(int32_t number);
void board_set_led(bool on);
void board_start_ticks(uint32_t period_us);
void board_wait_for_tick(void);

#endif
