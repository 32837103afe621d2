/* Runs pump.st against a model of a tank for one second, and prints each time the pump switches. */
#include "board.h"
#include "takt.h"

#define CYCLE_US 10000
#define SCANS 100

extern const uint8_t image_start[], image_end[];

static TaktProgram program;
static uint64_t memory[1024];

void takt_abort(void) {
    board_set_led(false);
    for (;;) {}
}

static void print_value(const char *name, int32_t value) {
    board_print(name);
    board_print(" = ");
    board_print_number(value);
    board_print("\n");
}

static void print_retained(void) {
    /* A product would store these bytes with their keys, and put them back after takt_open. */
    TaktRetained retained;
    for (size_t index = 0; takt_retained(&program, index, &retained); index++) {
        if (retained.size == sizeof(int32_t)) print_value("retained", *(const int32_t *)retained.bytes);
    }
}

static const char *control(void) {
    TaktStatus status = takt_open(&program, image_start, (size_t)(image_end - image_start), memory, sizeof memory);
    if (status != TAKT_STATUS_OK) return takt_status_text(status);
    takt_note_power_on(&program);

    int16_t *level = takt_location(&program, "%IW0");
    const uint8_t *pump = takt_location(&program, "%QX0.0");
    const float *flow = takt_location(&program, "%QD0");
    if (!level || !pump || !flow) return "the program lacks a location";

    uint32_t cycle_us = takt_cycle_us(&program) ? (uint32_t)takt_cycle_us(&program) : CYCLE_US;
    board_start_ticks(cycle_us);
    int16_t tank = 700;
    for (int32_t scan = 0; scan < SCANS; scan++) {
        bool was_on = *pump;
        *level = tank;
        status = takt_scan(&program, (uint64_t)scan * cycle_us, 0, NULL);
        if (status != TAKT_STATUS_OK) return takt_status_text(status);
        board_set_led(*pump);
        if (*pump != was_on) print_value(*pump ? "on at scan" : "off at scan", scan);
        tank = (int16_t)(tank + 20 - (int)*flow);
        board_wait_for_tick();
    }
    print_retained();
    return NULL;
}

int main(void) {
    const char *problem = control();
    board_set_led(false);
    if (problem) {
        board_print(problem);
        board_print("\n");
    }
    return 0;
}
