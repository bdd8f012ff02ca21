/* Applies the operation that its argument names to records of four doubles, from standard input to
 * standard output. The compiler's flags choose WIDTH, ONE_LANE and the instruction set. */
#include <stdio.h>
#include <string.h>

#include "operations.h"

#define OPERATION(name, ...) \
  if (!strcmp(words[1], #name)) result = op_##name(__VA_ARGS__)

int main(int count, char **words) {
  double records[LANES][4];
  while (fread(records, sizeof records, 1, stdin)) {
#define FIELD(lane, k) records[lane % LANES][k]
    vector a = {EACH_LANE(FIELD, 0)}, b = {EACH_LANE(FIELD, 1)}, c = {EACH_LANE(FIELD, 2)};
    vector d = {EACH_LANE(FIELD, 3)}, result = splat(__builtin_nan(""));
    OPERATION(zero);
    OPERATION(one);
    OPERATION(add, a, b);
    OPERATION(sub, a, b);
    OPERATION(mul, a, b);
    OPERATION(div, a, b);
    OPERATION(greater, a, b);
    OPERATION(floor, a);
    OPERATION(fraction, a);
    OPERATION(exp2, a);
    OPERATION(log2, a);
    OPERATION(scale, a, b, c);
    OPERATION(if_less, a, b, c, d);
    OPERATION(if_equal, a, b, c, d);
    OPERATION(sqrt, a);
    OPERATION(hypot, a, b);
    OPERATION(pow, a, b);
    OPERATION(exp, a);
    OPERATION(ln, a);
    OPERATION(sin, a);
    OPERATION(cos, a);
    OPERATION(tanh, a);
    OPERATION(float32, a);
    fwrite(&result, sizeof(double), LANES, stdout);
  }
}
