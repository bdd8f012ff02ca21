/* The online monitor: a batch of traces, which grow by a step at each call.
 *
 * As in veriltl.h, any thread may call, and each call checks its arguments and returns a status.
 * A call that fails leaves the monitor as it was. cffi reads this file too. */
#ifndef VERILTL_MONITOR_H
#define VERILTL_MONITOR_H
#include "veriltl.h"

/* A monitor is named by a positive number, which no other ever has. */
typedef int64_t veriltl_monitor;

/* Makes a monitor of `batch` traces of no steps. It judges the nodes `roots` at step `start`, or at
 * the newest step if that is -1. Nothing that is passed need outlive the call.
 * Shared nodes and terms are written out, and the result is VERILTL_TOO_LARGE if that gives more
 * than VERILTL_MAX_NODES, or nests more than 10,000 deep. */
int veriltl_monitor_new(const veriltl_formula *formula, const int64_t *roots, int64_t root_count,
                        int64_t start, int64_t batch, veriltl_monitor *monitor,
                        veriltl_error *error);

/* Adds a step to every trace. All arrays are contiguous.
 *
 *   signals  (signal_count, batch), in the order of the formula's signals. AT_START reads a trace's
 *            first step, so a constant array's signal is passed at every step like any other.
 *   stamps   (batch), or null if the formula has no window or shift of time. They are finite, may
 *            repeat, and do not fall between resets, or else the result is VERILTL_BAD_ARGUMENT.
 *            The difference of two is compared with a window's ends as it is, without slack.
 *   numbers  (3, root_count, batch): robustness, lower and upper. They may be infinite.
 *   flags    (2, root_count, batch): holds and decided, as 0 or 1.
 *
 * Until a trace has the step `start`, it does not hold, is not decided, and has the robustness
 * -infinity and infinite bounds. With `start` -1 the bounds are on what this step will have scored.
 *
 * A comparison with an infinite side is a fact. One with a side that is NaN is tried both ways, and
 * the result is VERILTL_NOT_FINITE if the steps so far then differ in verdict or robustness. That
 * can be at a later step than the NaN's own, as under `Y`.
 * After a failure the outputs mean nothing. The error names the trace and, as `step`, its age. For
 * NaN, `signal` is the first signal that is NaN in this step, or -1 if there is none. */
int veriltl_monitor_step(veriltl_monitor monitor, const double *signals, const double *stamps,
                         double *numbers, uint8_t *flags, veriltl_error *error);

/* Takes the traces whose byte in `mask` is not 0, or all if it is null, back to no steps. */
int veriltl_monitor_reset(veriltl_monitor monitor, const uint8_t *mask, veriltl_error *error);

/* Writes how many steps each trace has. */
int veriltl_monitor_ages(veriltl_monitor monitor, int64_t *ages, veriltl_error *error);

/* Makes an independent monitor in the same state, at a cost that does not depend on that state. */
int veriltl_monitor_copy(veriltl_monitor monitor, veriltl_monitor *copy, veriltl_error *error);

/* Writes the number of bytes in the traces' state to `size`, and the bytes too if they fit
 * `capacity`. They have a version and a checksum, and are the same on every machine. */
int veriltl_monitor_save(veriltl_monitor monitor, uint8_t *bytes, int64_t capacity, int64_t *size,
                         veriltl_error *error);

/* Replaces the traces' state by a saved one. The result is VERILTL_BAD_ARGUMENT if the bytes are
 * damaged, have a later version, or come from other nodes, terms, roots, start or batch. */
int veriltl_monitor_load(veriltl_monitor monitor, const uint8_t *bytes, int64_t size,
                         veriltl_error *error);

/* Frees a monitor. Any later use of its number is VERILTL_BAD_ARGUMENT, but for freeing it again. */
void veriltl_monitor_free(veriltl_monitor monitor);

#endif
