/* The loop of `where_less`, which isabelle/Trusted.thy calls. */
#include "columns.h"

#define WIDTH 2
#include "../vector/operations.h"

value fill_where_less(value a, value b, value c, value d, value result) {
  const value columns[] = {a, b, c, d};
  const double *from[4];
  double spread[4][WIDTH], *to = (double *)result;
  int64_t lanes = lanes_of(result), moves[4], i = 0;
  UNROLLED(int k = 0; k < 4; k++) {
    moves[k] = lanes_of(columns[k]) == lanes ? -1 : 0;
    put(spread[k], splat(*(const double *)columns[k]));
    from[k] = moves[k] ? (const double *)columns[k] : spread[k];
  }
#define AT(k) (from[k] + (i & moves[k]))
  for (; i + WIDTH <= lanes; i += WIDTH)
    put(to + i, op_if_less(get(AT(0)), get(AT(1)), get(AT(2)), get(AT(3))));
  if (i < lanes) to[i] = *AT(0) < *AT(1) ? *AT(2) : *AT(3);
  return Val_unit;
}
