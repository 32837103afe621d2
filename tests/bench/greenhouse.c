/* C twin of greenhouse.fbd. Build: gcc -O2 -ffp-contract=off greenhouse.c -lm */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint32_t now_ms;

static float clamp(float lo, float x, float hi) { return x < lo ? lo : x > hi ? hi : x; }

static bool rises(bool *memory, bool level) {
    bool rose = level && !*memory;
    *memory = level;
    return rose;
}

typedef struct { int32_t history[8]; uint32_t next; } Avr8;
static int32_t avr8(Avr8 *b, int32_t x) {
    int64_t sum = 0;
    b->history[b->next++ % 8] = x;
    for (int i = 0; i < 8; i++) sum += b->history[i];
    return (int32_t)(sum / 8);
}

typedef struct { float out; uint32_t last; bool started; } Lag;
static float lpf1(Lag *b, float x, uint32_t t) {
    uint32_t dt = now_ms - b->last;
    if (!b->started) *b = (Lag){x, now_ms, true};
    else if (dt >= 10) {
        b->out += (x - b->out) / ((float)t / (float)dt + 1.0f);
        b->last = now_ms;
    }
    return b->out;
}

typedef struct { float out; bool started; } Mean;
static float avr(Mean *b, float x, float n) {
    b->out = b->started ? b->out + (x - b->out) / n : x;
    b->started = true;
    return b->out;
}

typedef struct { float out, centre; uint32_t since; bool started; } Window;
static float lin_lim(Window *b, float x, float dlt, uint32_t t) {
    if (!b->started || now_ms - b->since >= t) *b = (Window){b->out, b->started ? b->out : x, now_ms, true};
    return b->out = clamp(b->centre - dlt, x, b->centre + dlt);
}

typedef struct { uint32_t since, period, on; } Pwm;
static bool pwm(Pwm *b, int32_t percent, uint32_t t) {
    if (now_ms - b->since >= b->period) *b = (Pwm){now_ms, t, t * percent / 100};
    return now_ms - b->since < b->on;
}

typedef struct { uint32_t since; bool was, started, out; } Hyst;
static bool hyst(Hyst *b, bool x, uint32_t t) {
    if (x != b->was) b->since = now_ms;
    if (!b->started || now_ms - b->since >= t) b->out = x;
    b->was = x;
    b->started = true;
    return b->out;
}

typedef struct { uint32_t since; bool was, q; } Timer;
static bool ton(Timer *b, bool x, uint32_t pt) {
    if (rises(&b->was, x)) b->since = now_ms;
    return b->q = x && (b->q || now_ms - b->since >= pt);
}

static bool tp(Timer *b, bool x, uint32_t pt) {
    bool rose = rises(&b->was, x);
    if (b->q) b->q = now_ms - b->since < pt;
    else if (rose) b->since = now_ms, b->q = true;
    return b->q;
}

typedef struct { bool heater, cooler; } Stage;
static void on_off(Stage *b, float pv, float sp, float hyst, float db) {
    b->heater = pv < sp - db / 2 - hyst / 2 || (b->heater && !(pv > sp - db / 2 + hyst / 2));
    b->cooler = pv > sp + db / 2 + hyst / 2 || (b->cooler && !(pv < sp + db / 2 - hyst / 2));
}

typedef struct {
    float air;
    Avr8 raw; Lag smooth; Mean trend; Window ramp; Pwm heater; Hyst settled; Timer motor, lasting; Stage stage;
    int16_t starts;
    bool heater_was, warm, settled_was, alarm, alarm_was, logged;
} Bay;

static int32_t bay(Bay *b, int32_t dice, float wanted, bool ack) {
    float smooth = lpf1(&b->smooth, (float)avr8(&b->raw, (int32_t)(b->air * 100.0f) + dice % 64) / 100.0f, 200);
    float trend = avr(&b->trend, smooth, 50.0f);

    float ramp = lin_lim(&b->ramp, wanted, 0.25f, 50), dlt = ramp - smooth;
    bool heater = pwm(&b->heater, (int32_t)clamp(0.0f, dlt * 30.0f, 100.0f), 500);
    if (rises(&b->heater_was, heater) && b->starts < INT16_MAX) b->starts++;
    if (ack) b->starts = 0;

    b->warm = smooth > trend + 0.25f || (b->warm && smooth >= trend - 0.25f);
    bool settled = hyst(&b->settled, b->warm, 100);
    bool motor = tp(&b->motor, settled != b->settled_was, 150);
    b->settled_was = settled;
    on_off(&b->stage, smooth, ramp, 1.0f, 3.0f);

    float error = fabsf(dlt);
    b->alarm = (ton(&b->lasting, error >= 4.0f, 300) || b->alarm) && !ack;
    if (rises(&b->alarm_was, b->alarm)) b->logged = b->starts >= 6;

    b->air += ((heater ? 45.0f : 5.0f) - (b->stage.cooler ? 10.0f : 0.0f) - b->air) / 256.0f;
    return (int32_t)(clamp(0.5f, error, 4.0f) * 64.0f) + b->starts + 300 * motor + 500 * b->stage.heater + 700 * b->logged;
}

enum { HOUSES = 6, BAYS = 6 };

typedef struct { float wanted; Bay bays[BAYS]; } House;

struct {
    int32_t checksum, seed;
    House houses[HOUSES];
} plc = {.seed = 8086};

static int32_t house(House *h, int32_t dice) {
    if (dice % 200 == 0) h->wanted = (float)(12 + dice / 200 % 20);
    bool ack = dice % 450 == 1;
    int32_t score = bay(&h->bays[0], dice, h->wanted, ack);
    score += bay(&h->bays[1], dice / 3, h->wanted + 1.0f, ack);
    score += bay(&h->bays[2], dice / 5, h->wanted + 2.0f, ack);
    score += bay(&h->bays[3], dice / 7, h->wanted + 3.0f, ack);
    score += bay(&h->bays[4], dice / 9, h->wanted + 4.0f, ack);
    return score + bay(&h->bays[5], dice / 11, h->wanted + 5.0f, ack);
}

static void init(void) {
    for (int i = 0; i < HOUSES; i++) {
        plc.houses[i].wanted = 20.0f;
        for (int j = 0; j < BAYS; j++) plc.houses[i].bays[j].air = 15.0f;
    }
}

__attribute__((noinline)) void scan(void) {
    for (int i = 0; i < HOUSES; i++) {
        plc.seed = plc.seed * 1990 % 1048573;
        plc.checksum = (plc.checksum * 31 + house(&plc.houses[i], plc.seed)) % 1000003;
    }
    now_ms += 10;
}

int main(int argc, char **argv) {
    long scans = argc > 1 ? atol(argv[1]) : 1000;
    init();
    for (long k = 0; k < scans; k++) scan();
    printf("checksum = %d\n", (int)plc.checksum);
    return 0;
}
