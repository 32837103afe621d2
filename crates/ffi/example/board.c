#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART_DATA REGISTER(0x40004000)
#define UART_STATE REGISTER(0x40004004)
#define UART_CONTROL REGISTER(0x40004008)
#define UART_DIVIDER REGISTER(0x40004010)
#define LEDS REGISTER(0x40028000)
#define TICK_CONTROL REGISTER(0xE000E010)
#define TICK_RELOAD REGISTER(0xE000E014)
#define CLOCK_MHZ 25

extern uint32_t data_source[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);
void board_reset(void);

void board_print(const char *text) {
    for (; *text; text++) {
        while (UART_STATE & 1) {}
        UART_DATA = (uint8_t)*text;
    }
}

void board_print_number(int32_t number) {
    char text[12];
    char *first = text + sizeof text - 1;
    uint32_t rest = number < 0 ? 0u - (uint32_t)number : (uint32_t)number;
    *first = 0;
    do *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0) *--first = '-';
    board_print(first);
}

void board_set_led(bool on) { LEDS = on; }

void board_start_ticks(uint32_t period_us) {
    TICK_RELOAD = period_us * CLOCK_MHZ - 1;
    TICK_CONTROL = 7;
}

void board_wait_for_tick(void) { __asm__ volatile("wfi"); }

static void tick(void) {}

static void halt(void) {
    board_set_led(false);
    for (;;) board_wait_for_tick();
}

void board_reset(void) {
    const uint32_t *source = data_source;
    for (volatile uint32_t *word = data_start; word < data_end;) *word++ = *source++;
    for (volatile uint32_t *word = bss_start; word < bss_end;) *word++ = 0;
    UART_DIVIDER = CLOCK_MHZ * 1000000 / 115200;
    UART_CONTROL = 1;
    main();
    board_print("done\n");
    halt();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {board_reset, halt, halt, [14] = tick}};
