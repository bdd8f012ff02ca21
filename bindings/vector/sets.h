/* The printed kernels, and the instruction sets that they are compiled for. */
#ifndef VERILTL_SETS_H
#define VERILTL_SETS_H
#include <stdbool.h>
#include <stddef.h>

#include "veriltl.h"

enum { MAX_WIDTH = 8, MAX_LANES = 4 * MAX_WIDTH, MAX_ARGUMENTS = 64 };

/* In the order of the constructors of Verified.mode. */
enum mode { PLAIN, HARD, SOFT };

enum access { MOVING, STILL, INDEXED };

/* How a kernel uses one of its call's arguments. */
struct usage { uint8_t access, position; bool written; };
struct signature { const struct usage *uses; int count; };

/* The number of a kernel, or -1 if none was printed. */
int find_kernel(enum mode mode, int64_t family, int64_t member);
const struct signature *signature_of(int kernel);

/* Where a use finds its cells, counted in doubles. Uses come in the order of the signature. An
 * indexed one takes two operands: the row with its bound, and then the indices. So does a moving
 * one that is written: where it is read, and then where it is written. */
struct operand {
  int64_t offset;
  union { int64_t stride, bound; };
};

/* Memory to prefetch: an address for the first step, and the bytes to add at each. */
struct hint { uintptr_t address; int64_t pace; };

/* Runs from step t up to `end`. With a step of 1 or -1 the lanes are traces. With a step of the
 * vectors' width they are consecutive steps of one trace.
 * A paired kernel can sweep 2^fold pairs that lie side by side, if their still cells are alike and
 * it has no index. Then t and `end` count pairs, so they are 2^fold times as large. */
typedef void kernel(double *memory, const struct operand *operands, int64_t t, int64_t end,
                    int64_t step, int fold, struct hint hint);

/* The traces that are in the lanes. Lanes from `traces` on repeat the last of them. */
struct block {
  int64_t first, traces, lanes, shortest;
  double lengths[MAX_LANES];
};

/* Copies `count` steps, from step `from` of an array, to a row of cells or back. Loading gives 0
 * from a trace's length on. A true result means that every number was finite and below 1e38. */
typedef bool transfer(double *cells, const veriltl_array *array, const struct block *block,
                      int64_t from, int64_t count);

/* Does what a `load` and then a kernel would, for a block of one pair of vectors that starts at
 * `trace`, and gives the load's result. Each trace must be a run of `count` steps, a vector's width
 * or more, and the kernel must read the row only at its own step. */
typedef bool inlet(double *memory, const struct operand *operands, double *cells,
                   const veriltl_array *array, int64_t trace, int64_t from, int64_t count);

/* Does what a backward kernel and then a `store` of its row would, for the pair of vectors from
 * `lane` on. The kernel must not read that row. After a false result, both are still to be done. */
typedef bool outlet(double *memory, const struct operand *operands, int64_t count,
                    const veriltl_array *array, const struct block *block, int lane,
                    struct hint hint);

struct instruction_set {
  const char *name;
  int width;
  /* For one lane, a vector of them, and two vectors. The last may be null. */
  kernel *const *narrow, *const *wide, *const *paired;
  /* Both are null if `paired` is. So is the inlet of a kernel that has none. */
  inlet *const *inlets;
  outlet *const *outlets;
  transfer *load, *store;
};

/* Those that the processor can run, the fastest first, and then null. */
const struct instruction_set *usable_set(int position);
const struct instruction_set *chosen_set(void);
int choose_set(int position);

#endif
