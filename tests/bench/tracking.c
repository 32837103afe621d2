/* C twin of tracking.st. Build: gcc -O2 -ffp-contract=off tracking.c -lm */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef double Matrix[3][3];
typedef enum { RESTING, FORWARD, BACKWARD } Motion;
typedef struct { int16_t axis, motion; int32_t position; } Event;
typedef struct { Event items[32]; int head, count; } Ring;
typedef struct { double x[3]; Matrix f, p; } Kalman;
typedef struct { int32_t position, speed; Motion last; Kalman filter; } Axis;

enum { AXES = 24 };

struct {
    int32_t checksum, seed, dropped;
    Axis axes[AXES];
    Ring events;
} plc = {.seed = 5150};

static int32_t roll(int32_t sides) {
    plc.seed = plc.seed * 1990 % 1048573;
    return plc.seed % sides;
}

static bool push(Ring *ring, Event item) {
    if (ring->count == 32) {
        plc.dropped = (plc.dropped + 1) % 1000;
        return false;
    }
    ring->items[(ring->head + ring->count++) % 32] = item;
    return true;
}

static bool pop(Ring *ring, Event *item) {
    if (ring->count == 0) return false;
    *item = ring->items[ring->head];
    ring->head = (ring->head + 1) % 32;
    ring->count--;
    return true;
}

static inline void multiply(Matrix product, Matrix a, Matrix b, bool transposed) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            double sum = 0.0;
            for (int k = 0; k < 3; k++) sum += a[i][k] * (transposed ? b[j][k] : b[k][j]);
            product[i][j] = sum;
        }
}

static void kalman(Kalman *k, double measured) {
    Matrix fp;
    double gain[3], top[3];
    k->x[0] = k->x[0] + k->f[0][1] * k->x[1] + k->f[0][2] * k->x[2];
    k->x[1] += k->f[1][2] * k->x[2];
    multiply(fp, k->f, k->p, false);
    multiply(k->p, fp, k->f, true);
    k->p[2][2] += 0.5;
    double surprise = measured - k->x[0];
    for (int i = 0; i < 3; i++) {
        gain[i] = k->p[i][0] / (k->p[0][0] + 4.0);
        top[i] = k->p[0][i];
    }
    for (int i = 0; i < 3; i++) {
        k->x[i] += gain[i] * surprise;
        for (int j = 0; j < 3; j++) k->p[i][j] -= gain[i] * top[j];
    }
}

static void axis(Axis *a, int number, Ring *events) {
    if (roll(16) == 0) a->speed = roll(21) - 10 - a->position / 500;
    a->position += a->speed;
    kalman(&a->filter, a->position + roll(9) - 4);
    Motion motion = a->filter.x[1] > 8.0 ? FORWARD : a->filter.x[1] < -8.0 ? BACKWARD : RESTING;
    if (motion != a->last && push(events, (Event){(int16_t)number, motion, (int32_t)lrint(a->filter.x[0])}))
        a->last = motion;
}

static void init(void) {
    for (int i = 0; i < AXES; i++)
        plc.axes[i].filter = (Kalman){
            .f = {{1.0, 0.125, 0.0078125}, {0.0, 1.0, 0.125}, {0.0, 0.0, 1.0}},
            .p = {{1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}, {0.0, 0.0, 1.0}},
        };
}

__attribute__((noinline)) void scan(void) {
    for (int i = 0; i < AXES; i++) axis(&plc.axes[i], i + 1, &plc.events);
    Event next;
    for (int i = 0; i < 3 && pop(&plc.events, &next); i++) {
        plc.checksum = (plc.checksum * 31 + abs(next.position) + next.axis + plc.dropped) % 1000003;
        if (next.motion == FORWARD) plc.checksum += 7;
    }
}

int main(int argc, char **argv) {
    long scans = argc > 1 ? atol(argv[1]) : 1000;
    init();
    for (long k = 0; k < scans; k++) scan();
    printf("checksum = %d\n", (int)plc.checksum);
    return 0;
}
