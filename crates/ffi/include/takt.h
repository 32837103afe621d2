/* takt's interpreter for C firmware. Generated from crates/ffi/src: see crates/ffi/tests/header.rs. */

#ifndef TAKT_H
#define TAKT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Yours to define. It is called only if takt itself has a defect: make the outputs safe, and do not return.
#ifdef __cplusplus
extern "C"
#endif
void takt_abort(void);

// How a call ended. The numbers never change.
enum TaktStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    TAKT_STATUS_OK = 0,
    // A null pointer, or memory that is not aligned to 8.
    TAKT_STATUS_BAD_ARGUMENT = 1,
    TAKT_STATUS_NOT_AN_IMAGE = 2,
    TAKT_STATUS_DAMAGED = 3,
    TAKT_STATUS_LATER_FORMAT = 4,
    // The program needs more memory than it was given.
    TAKT_STATUS_TOO_LARGE = 5,
    // The program needs a block, a routine or a feature that the library was built without.
    TAKT_STATUS_MISSING_FEATURE = 6,
    TAKT_STATUS_DIVISION_BY_ZERO = 16,
    TAKT_STATUS_INDEX_OUT_OF_BOUNDS = 17,
    TAKT_STATUS_OUT_OF_RANGE = 18,
    TAKT_STATUS_BAD_POINTER = 19,
    TAKT_STATUS_WATCHDOG = 20,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum TaktStatus TaktStatus;
#else
typedef uint32_t TaktStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A verified image and its memory. The contents are private; `takt_open` fills them in.
typedef struct {
    uint64_t opaque[24];
} TaktProgram;

// Where a scan stopped.
typedef struct {
    // An offset into the code, which `takt dis` lists beside the source.
    uint32_t at;
    // The index or value that was out of bounds.
    int32_t value;
} TaktFault;

// A variable that should outlive a loss of power.
typedef struct {
    // Stands for its name and type: stored bytes suit the variable with the same key and size in any image.
    uint64_t key;
    uint8_t *bytes;
    size_t size;
} TaktRetained;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Verifies the image at the start of `image`, and gives its program its initial values in `memory`, which is aligned
// to 8. `takt build` prints how much memory a program needs.
//
// # Safety
// The pointers are valid for their sizes. The image's bytes must not change, and both they and the memory must last,
// for as long as the program is used.
TaktStatus takt_open(TaktProgram *program, const uint8_t *image, size_t image_size, void *memory, size_t memory_size);

// Runs one scan. `uptime_us` never goes back; `calendar_us` counts from 1970 in local time, and may be 0. After a
// fault, which is described in `fault` unless that is null, make the outputs safe and open the program again.
//
// # Safety
// `takt_open` has succeeded on `program`, and nothing else touches its memory during the call.
TaktStatus takt_scan(TaktProgram *program, uint64_t uptime_us, uint64_t calendar_us, TaktFault *fault);

// The period that the program's tasks ask for, or 0 if it has none.
//
// # Safety
// `takt_open` has succeeded on `program`.
uint64_t takt_cycle_us(const TaktProgram *program);

// Where the program keeps a location such as "%QX0.1" or "%IW2", or null if it has no such location. It may be read
// and written between scans, and is aligned to its size. A bit is a byte, which must be 0 or 1.
//
// # Safety
// `takt_open` has succeeded on `program`, and `name` ends in a zero.
void *takt_location(const TaktProgram *program, const char *name);

// Describes the program's retained variable number `index`, from 0. Gives false past the last.
//
// # Safety
// `takt_open` has succeeded on `program`, and `retained` is valid.
bool takt_retained(const TaktProgram *program, size_t index, TaktRetained *retained);

// Tells the program, before its first scan, that the device has booted into it, as against having just been given it.
// `Mik.DETECT` reports the difference.
//
// # Safety
// `takt_open` has succeeded on `program`, and nothing else touches its memory during the call.
void takt_note_power_on(TaktProgram *program);

// A few words for a status that takt has given, in static storage.
const char *takt_status_text(TaktStatus status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TAKT_H */
