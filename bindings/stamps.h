/* From a caller's times to the stamps and the windows that veriltl.h takes. cffi reads this too. */
#ifndef VERILTL_STAMPS_H
#define VERILTL_STAMPS_H
#include "veriltl.h"

/* How times lie in memory. HALVES are float16 values that have been converted to float32. Among
 * INT64S, the least value stands for a stamp that is missing. */
enum veriltl_times {
  VERILTL_HALVES, VERILTL_SINGLES, VERILTL_DOUBLES, VERILTL_INT32S, VERILTL_UINT32S, VERILTL_INT64S
};

/* Contiguous times of a `shape`: `rank` axes of a batch, and then the steps. */
typedef struct { uintptr_t address; int64_t kind, rank; const int64_t *shape; } veriltl_clock;

/* Checks each trace up to its length, if `lengths` is not null, and writes its times to `elapsed`,
 * counted from its first. `reach` is the longest time that the formula mentions. Between integers a
 * far longer pause is cut short, which no window can tell, so that doubles hold the rest exactly. */
int veriltl_elapsed(const veriltl_clock *clock, const int64_t *lengths, double reach,
                    double *elapsed, veriltl_error *error);

/* An end is a time d that takes the distances x <= d. So a window's last end and a shift are
 * themselves, and a window's first end is negated, as are the distances that it is compared with.
 *
 * A distance that misses an end by no more than the rounding of its two stamps must count. Every
 * end from `least` to `most` has that effect on a trace, and takes the same distances as `least`. */
typedef struct { double least, most; } veriltl_leeway;

/* The leeway of `count` ends on the first `steps` of one trace, given all that has `elapsed`. */
void veriltl_find_leeway(const veriltl_clock *clock, const double *elapsed, int64_t trace,
                         int64_t steps, const double *ends, int64_t count, veriltl_leeway *found);

#endif
