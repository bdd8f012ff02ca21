#include "wording.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APPEND(phrase, ...) \
  snprintf(strchr(phrase.text, 0), sizeof phrase.text - strlen(phrase.text), __VA_ARGS__)

struct phrase decimal(double number, bool single) {
  struct phrase phrase = {""};
  if (number == floor(number) && fabs(number) < 1e16) return APPEND(phrase, "%.1f", number), phrase;
  for (int digits = 1; digits <= 17; digits++) {
    snprintf(phrase.text, sizeof phrase.text, "%.*g", digits, number);
    if ((single ? strtof(phrase.text, NULL) : strtod(phrase.text, NULL)) == number) break;
  }
  return phrase;
}

struct phrase step_of_trace(int64_t step, int64_t trace, const int64_t *shape, int64_t rank) {
  struct phrase phrase = {""};
  APPEND(phrase, "step %" PRId64 "%s%s", step, rank ? " of trace " : "", rank > 1 ? "(" : "");
  for (int64_t axis = 0; axis < rank; axis++) {
    int64_t index = trace;
    for (int64_t later = axis + 1; later < rank; later++) index /= shape[later];
    APPEND(phrase, "%s%" PRId64, axis ? ", " : "", index % shape[axis]);
  }
  if (rank > 1) APPEND(phrase, ")");
  return phrase;
}
