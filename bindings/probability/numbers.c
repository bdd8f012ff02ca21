#include "numbers.h"

#include <inttypes.h>
#include <stdlib.h>

struct number *list_numbers(const struct request *request) {
  const struct question *question = request->subject;
  struct number *numbers = calloc(question->tape->numbers + 1, sizeof *numbers), *next = numbers;
  for (int64_t v = 0; numbers && v < request->formula.signal_count; v++) {
    veriltl_signal signal = request->formula.signals[v];
    const veriltl_array *array = &request->arrays[signal.array];
    const int64_t *offsets = (const int64_t *)array->element_offsets;
    for (int64_t k = 0; k < count_numbers(question->variables[v]); k++, next++) {
      int64_t e = signal.element + k;
      *next = (struct number){array, .variable = v};
      next->address = (const char *)(array->address + (offsets ? offsets[e] : e) * size_of(array));
      if (question->variables[v].law == VERILTL_CERTAIN || !is_trained(request, signal.array))
        continue;
      next->gradient = &request->gradients[signal.array];
      next->slope = (char *)next->gradient->address + e * size_of(next->gradient);
    }
  }
  return numbers;
}

/* What the numbers of one step should have been, or null. The comparisons fail on NaN. */
static const char *unlawful(veriltl_variable variable, const struct number *numbers, int64_t trace,
                            int64_t t, double *value) {
  double x = *value = read_number(numbers, trace, t), total = 0;
  switch (variable.law) {
  case VERILTL_CERTAIN: return x == 0 || x == 1 ? NULL : "a certain value must be 0 or 1";
  case VERILTL_PROBABILITY: return 0 <= x && x <= 1 ? NULL : "a probability must be from 0 to 1";
  case VERILTL_LOGIT: return x == x ? NULL : "a logit must be a number";
  case VERILTL_PROBABILITIES:
    for (int64_t k = 0; k < variable.size; k++) {
      total += x = *value = read_number(numbers + k, trace, t);
      if (!(x >= 0)) return "a probability must be from 0 to 1";
    }
    *value = total;
    return fabs(total - 1) <= 0.01 ? NULL : "the probabilities must sum to 1";
  default:
    for (int64_t k = 0; k < variable.size; k++) {
      x = *value = read_number(numbers + k, trace, t);
      if (!(x < INFINITY)) return "a logit must be finite or -inf";
      total += x > -INFINITY;
    }
    return total ? NULL : "some logit must be finite";
  }
}

bool check_numbers(struct request *request, const struct number *numbers) {
  const struct question *question = request->subject;
  for (int64_t v = 0; v < request->formula.signal_count; v++) {
    veriltl_variable variable = question->variables[v];
    for (int64_t trace = 0; trace < request->extent.batch; trace++) {
      for (int64_t t = 0, steps = steps_used(request, trace); t < steps; t++) {
        double value;
        const char *rule = unlawful(variable, numbers, trace, t, &value);
        if (!rule) continue;
        request->error = (veriltl_error){v, trace, t, value, ""};
        return fail(request, VERILTL_NOT_FINITE,
                    "%s, got %g for variable %" PRId64 " at step %" PRId64 " of trace %" PRId64,
                    rule, value, v, t, trace);
      }
    }
    numbers += count_numbers(variable);
  }
  return true;
}
