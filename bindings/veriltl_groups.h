/* The calls of veriltl.h, for a batch whose traces each have their own start or their own rounding
 * of time. Traces that agree are run together, so that none's result depends on another. */
#ifndef VERILTL_GROUPS_H
#define VERILTL_GROUPS_H
#include "stamps.h"

enum veriltl_entry {
  VERILTL_EVAL, VERILTL_EVAL_ROWS, VERILTL_LOSS, VERILTL_LOSS_ROWS, VERILTL_GRADIENT,
  VERILTL_BOUNDS, VERILTL_ROUNDING
};

/* A function of veriltl.h, and those of its arguments that it has. `out` and the gradients are
 * contiguous. The bounds are written to the address of `out`. */
typedef struct {
  int64_t entry, style;
  double past_end, gamma;
  veriltl_array out;
  const veriltl_array *gradients;
  veriltl_array weights;
  double magnitude;
} veriltl_task;

/* The formula has its windows and shifts as they were written. The extent has no stamps: the `clock`
 * holds the times of each trace, or one row for all, unless its address is 0.
 *
 * A negative start counts from each trace's end. A trace that is too short for it is taken to end
 * before its start, but where there is a result for every step, all its steps have one. */
int veriltl_in_groups(const veriltl_formula *formula, const veriltl_array *arrays,
                      const veriltl_extent *extent, const veriltl_clock *clock,
                      const veriltl_task *task, veriltl_error *error);

#endif
