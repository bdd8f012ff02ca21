/* The caller's numbers, and the places for their slopes. */
#ifndef VERILTL_NUMBERS_H
#define VERILTL_NUMBERS_H
#include <math.h>

#include "tape.h"

/* One of a variable's numbers at each step. The addresses are those for step 0 of a trace whose
 * offset is 0, and `slope` is null unless it is wanted. */
struct number {
  const veriltl_array *array, *gradient;
  const char *address;
  char *slope;
  int64_t variable;
};

static inline int64_t count_numbers(veriltl_variable variable) {
  return variable.law < VERILTL_PROBABILITIES ? 1 : variable.size;
}

static inline double read_number(const struct number *number, int64_t trace, int64_t t) {
  const veriltl_array *array = number->array;
  int64_t at = trace_offset(array, trace) + t * array->time_stride;
  double x = array->dtype == VERILTL_FLOAT32 ? ((const float *)number->address)[at]
                                             : ((const double *)number->address)[at];
  return fabs(x) > (double)(INT64_C(1) << VERILTL_LOGIT_BITS) ? x * INFINITY : x;
}

/* Tells whether the number is finite in the array's type. */
static inline bool write_number(const veriltl_array *array, void *address, int64_t at, double x) {
  if (array->dtype == VERILTL_FLOAT32) return isfinite(((float *)address)[at] = x);
  return isfinite(((double *)address)[at] = x);
}

/* Those of all the variables in order, to be freed. Null if memory has run out. */
struct number *list_numbers(const struct request *request);

/* Checks `lawful` of isabelle/probability/Laws.thy at every step that is used. */
bool check_numbers(struct request *request, const struct number *numbers);

#endif
