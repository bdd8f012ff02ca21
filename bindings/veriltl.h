/* The C interface of libveriltl: one call for each batch of traces.
 *
 * Every entry point may be called from any thread, checks its arguments, and returns a status.
 * The caller guarantees only that the addresses it passes, with their tables of offsets, cover the
 * extents it states, and that formulas which differ in any part have different digests.
 * cffi reads this file too, without its preprocessor lines. */
#ifndef VERILTL_H
#define VERILTL_H
#include <stdint.h>

enum veriltl_limit {
  VERILTL_MAX_NODES = 2000000,   /* nodes (windows expanded), terms, numbers or signals */
  VERILTL_MAX_CELLS = 200000000, /* (the formula's size + terms + signals) x steps of one trace */
  VERILTL_WINDOW_BITS = 60       /* the ends of a window of steps are below 2 to this power */
};

enum veriltl_status {
  VERILTL_OK,
  VERILTL_BAD_ARGUMENT,
  VERILTL_NOT_FINITE, /* a gap that matters, or a term of finite signals that is not finite */
  VERILTL_OVERFLOW,   /* a result does not fit the output's type */
  VERILTL_TOO_LARGE,
  VERILTL_NO_MEMORY,
  VERILTL_UNBOUNDED, /* veriltl_bounds reached a Gaussian atom */
  VERILTL_RUNTIME    /* the OCaml runtime cannot serve this call */
};

/* p and q are positions of earlier nodes. An operand x or y is signal j, written j, term k,
 * written signal_count + k, or number i, written -1 - i. Fields that are not used are 0. */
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
  VERILTL_FACT_LT, VERILTL_FACT_LE, VERILTL_FACT_EQ, VERILTL_FACT_NE,                 /* x y */
  VERILTL_ROOT                                                                        /* p */
};

/* The ends `first` and `last` are steps, or the positions of times among the numbers. */
enum veriltl_window {
  VERILTL_WHOLE, VERILTL_STEPS, VERILTL_STEPS_FROM, VERILTL_TIMES, VERILTL_TIMES_FROM
};

/* A shift's x is no number. Its y is a count of steps, or for SHIFT the position of a time among
 * the numbers. AT_START is the only way to read a signal of a constant array. */
enum veriltl_function {
  VERILTL_ADD, VERILTL_SUB, VERILTL_MUL, VERILTL_DIV, VERILTL_POW,                    /* x y */
  VERILTL_NORM, VERILTL_MIN, VERILTL_MAX,                                             /* x y */
  VERILTL_NEG, VERILTL_ABS, VERILTL_SQRT, VERILTL_EXP, VERILTL_LOG,                   /* x */
  VERILTL_SIN, VERILTL_COS, VERILTL_TANH,                                             /* x */
  VERILTL_STEPS_BACK, VERILTL_STEPS_ON, VERILTL_SHIFT, VERILTL_AT_START               /* shifts */
};

enum veriltl_style { VERILTL_HINGE, VERILTL_BUMP, VERILTL_SIGNED, VERILTL_ROBUSTNESS };

enum veriltl_dtype { VERILTL_FLOAT32, VERILTL_FLOAT64, VERILTL_BOOL };

typedef struct { int64_t op, a, b, window, first, last; } veriltl_node;

/* A term reads signals and earlier terms. If it is `single`, its value is rounded to float32. */
typedef struct { int64_t function, x, y, single; } veriltl_term;

/* Each signal is a different element of one of the caller's arrays. */
typedef struct { int64_t array, element; } veriltl_signal;
typedef struct { int64_t elements, constant; } veriltl_input;

/* The last node is the root, unless the nodes end with some VERILTL_ROOT, each of which names one.
 * Formulas with one digest are taken to be the same, so that what was prepared for one serves the
 * next. */
typedef struct {
  const veriltl_node *nodes;
  const veriltl_term *terms;
  const double *numbers;
  const veriltl_signal *signals;
  const veriltl_input *inputs;
  int64_t node_count, term_count, number_count, signal_count, array_count;
  uint64_t digest[2];
} veriltl_formula;

/* Element e of (trace, step) lies trace * batch_stride + step * time_stride + e elements past
 * address. Any other layout gives the address of a table of int64_t offsets, for the traces in place
 * of the first of those three, or for the elements in place of the last. */
typedef struct {
  uintptr_t address;
  int64_t dtype, batch_stride, time_stride;
  uintptr_t trace_offsets, element_offsets;
} veriltl_array;

/* lengths is 0, or the address of `batch` int64_t values from 0 to `steps`. Steps from a trace's
 * length on are not used, nor are those before `start` unless the formula looks back.
 * At most `threads` threads share the batch. A window or shift of time needs stamps, in float64,
 * which never fall over a trace.
 * In the first `executed` steps of each trace, every comparison is a fact. In place of that number,
 * executed_each may be the address of `batch` int64_t values. Bounds ignore both. */
typedef struct {
  int64_t batch, steps, start;
  uintptr_t lengths;
  int64_t every_step, threads;
  veriltl_array stamps;
  int64_t executed;
  uintptr_t executed_each;
} veriltl_extent;

/* Filled in on failure, if given. A position that does not apply is -1. `signal` may be a term.
 * The message on a gap may end in advice, from a ";" on. */
typedef struct { int64_t signal, trace, step; double value; char message[224]; } veriltl_error;

/* `arrays` and `gradients` hold array_count arrays. A gradient at address 0 is not wanted. Any other
 * is contiguous, of shape (batch, steps, elements), with one step if its array is constant.
 * eval and loss write one element a trace, or with every_step a row. The _rows functions write row
 * trace * node_count + node. Rows are 0 before `start`, and all is 0 at steps that are not used.
 * With several roots, `out` and `weights` have the element or row trace * roots + root. Only eval,
 * loss and gradient take a VERILTL_ROOT.
 *
 * An infinite signal settles its comparisons, and NaN is a gap, which fails the call if a result
 * may depend on it. The _rows functions instead write 0 for such a verdict and NaN for a score. */
int veriltl_eval(const veriltl_formula *formula, const veriltl_array *arrays,
                 const veriltl_extent *extent, const veriltl_array *out, veriltl_error *error);
int veriltl_eval_rows(const veriltl_formula *formula, const veriltl_array *arrays,
                      const veriltl_extent *extent, const veriltl_array *out, veriltl_error *error);
int veriltl_loss(const veriltl_formula *formula, const veriltl_array *arrays,
                 const veriltl_extent *extent, int style, double past_end, double gamma,
                 const veriltl_array *out, veriltl_error *error);
int veriltl_loss_rows(const veriltl_formula *formula, const veriltl_array *arrays,
                      const veriltl_extent *extent, int style, double past_end, double gamma,
                      const veriltl_array *out, veriltl_error *error);

/* The gradient is that of sum(weights * out), for each trace. Weights at address 0 are all 1. */
int veriltl_gradient(const veriltl_formula *formula, const veriltl_array *arrays,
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
