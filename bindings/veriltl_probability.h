/* The exact probability that a formula holds on random traces, and its gradient.
 * What veriltl.h says of every entry point holds here too. */
#ifndef VERILTL_PROBABILITY_H
#define VERILTL_PROBABILITY_H
#include "veriltl.h"

/* How a variable's distribution at one step is given. The first three take one number, and are for
 * the values 0 and 1. The last two take a number for each value, and are divided by their sum. */
enum veriltl_law {
  VERILTL_CERTAIN,       /* the value itself, which has no gradient */
  VERILTL_PROBABILITY,   /* that of the value 1, from 0 to 1 */
  VERILTL_LOGIT,         /* its log-odds, which may be infinite */
  VERILTL_PROBABILITIES, /* none negative, and with a sum within 0.01 of 1 */
  VERILTL_LOGITS         /* their logarithms plus any constant; some but not all may be -infinity */
};

enum veriltl_probability_limit {
  VERILTL_LOGIT_BITS = 40,  /* a logit beyond 2 to this power, either way, is read as infinite */
  VERILTL_MAX_ARCS = 500000 /* the values of all variables, and of each test in the automata */
};

/* A variable takes one of the values 0 to size - 1 at each step. */
typedef struct { int64_t size, law; } veriltl_variable;

/* Signal v of the formula is variables[v], and all steps and variables are independent. The formula
 * has no terms, constant arrays or windows of time, and its digest need not cover the variables.
 * A variable's numbers are consecutive elements of one array, from the one that its signal names.
 * The signals are in order of array and element, and their numbers do not overlap.
 *
 * `out` gets a number for each trace: the probability that the formula holds at step 0, or its
 * logarithm. Of the extent, `start` and `every_step` must be 0. Steps from a trace's length on are
 * not read, and nothing holds on an empty trace.
 *
 * `gradients` is null, or as for veriltl_gradient. It gets the derivative of each trace's result by
 * that trace's numbers, and 0 wherever they are not read, or if the logarithm is -infinity.
 *
 * A number that its law does not allow is VERILTL_NOT_FINITE, and a derivative that does not fit
 * its type is VERILTL_OVERFLOW. The error then has the variable as its signal, the trace, the step,
 * and the number or the sum that is at fault. An automaton past the limits is VERILTL_TOO_LARGE,
 * also for an empty batch, with the position of the node to blame as the error's signal. */
int veriltl_probability(const veriltl_formula *formula, const veriltl_variable *variables,
                        const veriltl_array *arrays, const veriltl_extent *extent, int logarithm,
                        const veriltl_array *out, const veriltl_array *gradients,
                        veriltl_error *error);

#endif
