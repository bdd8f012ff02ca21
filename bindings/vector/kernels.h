/* Makes a loop of each printed kernel, and lists them as KERNELS. The loop is `run_call` of
 * isabelle/engine/Machine.thy, for all lanes at once. */
#include "operations.h"
#include "sets.h"

/* The cell that an index names, in one lane. */
INLINE double *indexed(double *row, int64_t bound, const double *indices, int lane) {
  double index = indices[lane];
  int64_t cell = 0 <= index && index < bound ? (int64_t)index
                 : bound <= index && index < __builtin_inf() ? bound - 1 : 0;
  return row + cell * LANES + lane;
}

#define AT_INDEX(lane, i) *indexed(row##i, bound##i, indices##i + t * LANES, (lane) % LANES)

#define USE(access, i, how) USE_##access(i, how)
#define USE_MOVING(i, how) FOLLOW(source##i) ALSO_##how(FOLLOW(target##i))
#define ALSO_READ(declaration)
#define ALSO_WRITTEN(declaration) declaration
#define FOLLOW(name)                             \
  __attribute__((unused)) double *const name = memory + operand->offset; \
  __attribute__((unused)) const int64_t name##_stride = operand++->stride;
#define USE_STILL(i, how)                                  \
  double *const cell##i = memory + operand++->offset; \
  vector still##i = along_time ? splat(*cell##i) : get(cell##i);
#define USE_INDEXED(i, how)                                                                  \
  double *const row##i = memory + operand[0].offset, *indices##i = memory + operand[1].offset; \
  const int64_t bound##i = operand->bound;                                                   \
  operand += 2;

#define LET(n, expression) const vector v##n = expression;
#define NOW now

#define GET(access, i) GET_##access(i)
#define GET_MOVING(i) get(source##i + t * source##i##_stride)
#define GET_STILL(i) still##i
#define GET_INDEXED(i) ((vector){EACH_LANE(AT_INDEX, i)})

#define PUT(access, i, x) PUT_##access(i, x)
#define PUT_MOVING(i, x) put(target##i + t * target##i##_stride, x);
#define PUT_STILL(i, x) put(cell##i, still##i = x);
#define PUT_INDEXED(i, x) \
  for (int lane = 0; lane < LANES; lane++) AT_INDEX(lane, i) = x[lane];

#define KERNEL(mode, family, member, uses, body)                                               \
  static void mode##_##family##_##member(double *memory, const struct operand *operand,        \
                                         int64_t t, int64_t end, int64_t step) {               \
    const bool along_time = LANES > 1 && step == LANES;                                        \
    vector now = along_time ? counting_from(t) : splat(t), tick = splat(step);                 \
    uses                                                                                       \
    for (; t != end; t += step, now += tick) { body }                                          \
  }
#include "kernels.inc"
#undef KERNEL

#define KERNEL(mode, family, member, uses, body) mode##_##family##_##member,
kernel *const KERNELS[] = {
#include "kernels.inc"
};
#undef KERNEL
