/* The printed kernels, and the instruction sets that they are compiled for. */
#ifndef VERILTL_SETS_H
#define VERILTL_SETS_H
#include <stdbool.h>
#include <stddef.h>

#include "veriltl.h"

enum { MAX_WIDTH = 8, MAX_LANES = 2 * MAX_WIDTH };

/* Where an argument finds its cells. A cell holds a double for each lane, and `stride` is 1 if it
 * moves with the step and else 0. An indexed argument takes two operands: the row with its bound,
 * and then the indices. Constant i is cell -1 - i.
 *
 * A row that is written always moves. If it is the first operand and is not `kept`, then the kernel
 * takes its cells for zeros, as `overwrites` in isabelle/layout/Layout.thy allows. */
struct operand {
  int32_t cell;
  union { int32_t stride, bound, kept; };
};

static inline int64_t place_of(int64_t cell, int64_t lanes) { return cell * lanes; }

/* Memory that will soon be wanted. At each step a kernel prefetches `line`, and adds `pace`. */
struct upcoming { uintptr_t line, pace; };

/* Runs from step t up to `end`. With a step of 1 or -1 the lanes are traces. With a step of plus or
 * minus the vectors' width they are consecutive steps of one trace, from t up.
 * A true result means that it computed a term, whose every value was finite and below 1e38. */
typedef bool kernel(double *memory, const struct operand *operands, int64_t t, int64_t end,
                    int64_t step, struct upcoming upcoming);

/* Where a trace of an array begins, in elements. */
static inline int64_t trace_offset(const veriltl_array *array, int64_t trace) {
  const int64_t *offsets = (const int64_t *)array->trace_offsets;
  return offsets ? offsets[trace] : trace * array->batch_stride;
}

/* The traces that are in the lanes. Lanes from `traces` on repeat the last of them. */
struct block {
  int64_t first, traces, lanes, shortest;
  double lengths[MAX_LANES];
};

/* Copies `count` steps, from step `from` of an array, to a row of cells or back. Loading gives 0
 * from a trace's length on. A true result means that every number was finite and below 1e38. */
typedef bool transfer(double *cells, const veriltl_array *array, const struct block *block,
                      int64_t from, int64_t count);

struct instruction_set {
  const char *name;
  int width;
  /* For one lane, a vector of them, and two vectors. The last may be null. */
  kernel *const *narrow, *const *wide, *const *paired;
  transfer *load, *store;
  /* Gives what a load of the row would. */
  bool (*inspect)(const double *cells, const struct block *block, int64_t count);
};

/* Those that the processor can run, the fastest first, and then null. */
const struct instruction_set *usable_set(int position);
const struct instruction_set *chosen_set(void);
int choose_set(int position);

#endif
