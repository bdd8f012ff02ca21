/* How many results a formula has for each trace. */
#ifndef VERILTL_ROOTS_H
#define VERILTL_ROOTS_H
#include "veriltl.h"

/* How many VERILTL_ROOT end its nodes. */
static inline int64_t roots_named(const veriltl_formula *formula) {
  int64_t end = formula->nodes ? formula->node_count : 0, first = end;
  while (first > 0 && formula->nodes[first - 1].op == VERILTL_ROOT) first--;
  return end - first;
}

static inline int64_t roots_of(const veriltl_formula *formula) {
  int64_t named = roots_named(formula);
  return named ? named : 1;
}

#endif
