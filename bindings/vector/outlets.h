/* Makes a second loop of each small backward kernel, and lists them as OUTLETS. It sends what the
 * kernel assigns straight to the caller's array, which saves writing a row and reading it back. */
#include "tiles.h"
#include "kernels.h"

/* The kernels that add to a gradient are the later members of the families from 2 on. Only those of
 * a few terms, which mostly wait for memory, get an outlet. */
enum { MOST_TERMS = 12 };

#pragma push_macro("LET")
#undef LET
#undef PUT
#define LET(n, expression) +1
#define PUT(access, i, x)
#define KERNEL(mode, family, member, uses, body) \
  mode##_##family##_##member##_has_outlet = family > 1 && member > 0 && 0 body <= MOST_TERMS,
enum {
#include "kernels.inc"
};
#undef KERNEL
#undef PUT
#pragma pop_macro("LET")

#define PUT(access, i, x) EACH_PART(tile[part][k] = x[part])

/* The last tile may overlap the one before, which is harmless as the kernel never reads its row. */
#define TILES(size, ...)                                                           \
  EACH_PART(find_traces(traces[part], array, size, block, lane + part * WIDTH, 0)) \
  for (int64_t next = 0, steps = tile_steps(size); next < count; next += steps) {  \
    int64_t first = next < count - steps ? next : count - steps;                   \
    vector tile[PARTS][MAX_WIDTH];                                                 \
    UNROLLED(int k = 0; k < steps; k++, hint.address += hint.pace) {               \
      const int64_t t = first + k;                                                 \
      __attribute__((unused)) const vector now = splat(t);                         \
      if (k % 2 == 0) __builtin_prefetch((const void *)hint.address, 0, 2);        \
      __VA_ARGS__                                                                  \
    }                                                                              \
    EACH_PART(squares += squares_of(tile[part], steps))                            \
    EACH_PART(write_tile(tile[part], traces[part], first * size, size))            \
  }

#define KERNEL(mode, family, member, uses, body)                                                \
  static bool mode##_##family##_##member##_outlet(                                              \
      double *memory, const struct operand *operand, int64_t count, const veriltl_array *array, \
      const struct block *block, int lane, struct hint hint) {                                  \
    if (!mode##_##family##_##member##_has_outlet) return false;                                 \
    enum { along_time = false, early = true };                                                  \
    __attribute__((unused)) struct write latest = {0};                                          \
    __attribute__((unused)) bool limited;                                                       \
    int64_t safe = count;                                                                       \
    uses                                                                                        \
    if (safe < count || count < WIDTH || array->time_stride != 1) return false;                 \
    char *traces[PARTS][WIDTH];                                                                 \
    vector squares = op_zero();                                                                 \
    if (array->dtype == VERILTL_FLOAT32) { TILES(4, body) } else { TILES(8, body) }             \
    return is_tame(squares);                                                                    \
  }
#include "kernels.inc"
#undef KERNEL

#define KERNEL(mode, family, member, uses, body) mode##_##family##_##member##_outlet,
outlet *const OUTLETS[] = {
#include "kernels.inc"
};
#undef KERNEL
