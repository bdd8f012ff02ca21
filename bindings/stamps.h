/* From a caller's times to the stamps and the windows that veriltl.h takes. cffi reads this too. */
#ifndef VERILTL_STAMPS_H
#define VERILTL_STAMPS_H
#include "veriltl.h"

/* How times lie in memory. HALVES are float16 values that have been converted to float32. */
enum veriltl_times {
  VERILTL_HALVES, VERILTL_SINGLES, VERILTL_DOUBLES, VERILTL_INT32S, VERILTL_UINT32S, VERILTL_INT64S
};

/* Checks contiguous times of a `shape` (rank batch axes, then steps), each trace up to its length
 * if `lengths` is not null. Writes them to `elapsed`, counted from each trace's first, and writes
 * to `slack` how far rounding may have moved the difference of two. */
int veriltl_stamps(const void *times, int kind, const int64_t *shape, int64_t rank,
                   const int64_t *lengths, double *elapsed, double *slack, veriltl_error *error);

/* The first and the last end of a window of time, and the time of a shift, moved so that rounding
 * loses no sample. A slack of 0 moves nothing. */
double veriltl_first_end(double time, double slack);
double veriltl_last_end(double time, double slack);
double veriltl_shift_time(double time, double slack);

#endif
