/* The C interface of libveriltl: one call for each batch of traces.
 *
 * Every entry point may be called from any thread, checks its arguments, and returns a status.
 * The caller guarantees only that the addresses it passes cover the extents it states.
 * cffi reads this file too, without its preprocessor lines. */
#ifndef VERILTL_H
#define VERILTL_H
#include <stdint.h>

enum veriltl_limit {
  VERILTL_MAX_NODES = 2000000,   /* nodes (windows expanded), numbers or signals */
  VERILTL_MAX_CELLS = 200000000, /* (the formula's size + signals) x steps of one trace */
  VERILTL_WINDOW_BITS = 60       /* the ends of a window of steps are below 2 to this power */
};

enum veriltl_status {
  VERILTL_OK,
  VERILTL_BAD_ARGUMENT,
  VERILTL_NOT_FINITE, /* NaN or infinity in a step that is used */
  VERILTL_OVERFLOW,   /* a result does not fit the output's type */
  VERILTL_TOO_LARGE,
  VERILTL_NO_MEMORY,
  VERILTL_UNBOUNDED, /* veriltl_bounds reached a Gaussian atom */
  VERILTL_RUNTIME    /* the OCaml runtime cannot serve this call */
};

/* p and q are positions of earlier nodes. An operand x or y is signal j, written j, or
 * number i, written -1 - i. Fields that a node does not use are 0. */
enum veriltl_op {
  VERILTL_TRUE, VERILTL_FALSE,
  VERILTL_LT, VERILTL_LE, VERILTL_EQ, VERILTL_NE,                                     /* x y */
  VERILTL_NOT, VERILTL_NEXT, VERILTL_WEAK_NEXT, VERILTL_ALWAYS, VERILTL_EVENTUALLY,   /* p */
  VERILTL_AND, VERILTL_OR, VERILTL_IMPLIES, VERILTL_IFF,                              /* p q */
  VERILTL_UNTIL, VERILTL_WEAK_UNTIL, VERILTL_RELEASE, VERILTL_STRONG_RELEASE,         /* p q */
  VERILTL_PREVIOUS, VERILTL_WEAK_PREVIOUS, VERILTL_HISTORICALLY, VERILTL_ONCE,        /* p */
  VERILTL_SINCE,                                                                      /* p q */
  VERILTL_RISE, VERILTL_FALL,                                                         /* p */
  VERILTL_LAST,
  VERILTL_FACT_LT, VERILTL_FACT_LE, VERILTL_FACT_EQ, VERILTL_FACT_NE                  /* x y */
};

/* The ends `first` and `last` are steps, or the positions of times among the numbers. */
enum veriltl_window {
  VERILTL_WHOLE, VERILTL_STEPS, VERILTL_STEPS_FROM, VERILTL_TIMES, VERILTL_TIMES_FROM
};

enum veriltl_style { VERILTL_HINGE, VERILTL_BUMP, VERILTL_SIGNED, VERILTL_ROBUSTNESS };

enum veriltl_dtype { VERILTL_FLOAT32, VERILTL_FLOAT64, VERILTL_BOOL };

typedef struct { int64_t op, a, b, window, first, last; } veriltl_node;

/* The last node is the root. */
typedef struct {
  const veriltl_node *nodes;
  int64_t node_count;
  const double *numbers;
  int64_t number_count, signal_count;
} veriltl_formula;

/* Element (trace, step) lies trace * batch_stride + step * time_stride elements past address. */
typedef struct { uintptr_t address; int64_t dtype, batch_stride, time_stride; } veriltl_array;

/* lengths is 0, or the address of `batch` int64_t values from 0 to `steps`. Steps from a trace's
 * length on are not used, nor are those before `start` unless the formula looks back.
 * At most `threads` threads share the batch. A window of time needs stamps, in float64. */
typedef struct {
  int64_t batch, steps, start;
  uintptr_t lengths;
  int64_t every_step, threads;
  veriltl_array stamps;
} veriltl_extent;

/* Filled in on failure, if given. A position that does not apply is -1. */
typedef struct { int64_t signal, trace, step; char message[232]; } veriltl_error;

/* `signals` and `gradients` hold signal_count arrays; a gradient at address 0 is not wanted.
 * eval and loss write one element a trace, or with every_step a row. The _rows functions write row
 * trace * node_count + node. Rows are 0 before `start`, and all is 0 at steps that are not used. */
int veriltl_eval(const veriltl_formula *formula, const veriltl_array *signals,
                 const veriltl_extent *extent, const veriltl_array *out, veriltl_error *error);
int veriltl_eval_rows(const veriltl_formula *formula, const veriltl_array *signals,
                      const veriltl_extent *extent, const veriltl_array *out, veriltl_error *error);
int veriltl_loss(const veriltl_formula *formula, const veriltl_array *signals,
                 const veriltl_extent *extent, int style, double past_end, double gamma,
                 const veriltl_array *out, veriltl_error *error);
int veriltl_loss_rows(const veriltl_formula *formula, const veriltl_array *signals,
                      const veriltl_extent *extent, int style, double past_end, double gamma,
                      const veriltl_array *out, veriltl_error *error);

/* The gradient is that of sum(weights * out), for each trace. Weights at address 0 are all 1. */
int veriltl_gradient(const veriltl_formula *formula, const veriltl_array *signals,
                     const veriltl_extent *extent, int style, double past_end, double gamma,
                     const veriltl_array *out, const veriltl_array *gradients,
                     const veriltl_array *weights, veriltl_error *error);

/* Writes lower and upper, with -gamma * lower <= score(gamma) - score(0) <= gamma * upper at
 * `start`, for any trace that has the extent's steps and the stamps of its one trace. */
int veriltl_bounds(const veriltl_formula *formula, const veriltl_extent *extent, int style,
                   double *bounds, veriltl_error *error);

/* Writes the most by which rounding can move a score, on any trace that has at most the extent's
 * steps, the stamps of its one trace, and no operand of a comparison larger than `magnitude`. */
int veriltl_rounding(const veriltl_formula *formula, const veriltl_extent *extent, int style,
                     double gamma, double magnitude, double *bound, veriltl_error *error);

/* The names of the instruction sets that this processor can run, the fastest first, then null. */
const char *veriltl_instruction_set(int position);

/* Makes later calls use the set at that position, and returns the one that was in use. */
int veriltl_choose_instruction_set(int position);

#endif
