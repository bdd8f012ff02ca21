/* Makes a second loop of each small backward kernel, and lists them as OUTLETS. It sends what the
 * kernel assigns straight to the caller's array, which saves writing a row and reading it back.
 * This changes the macros of kernels.h, so it is included last. */
#include "census.h"
#include "tiles.h"

/* The kernels that add to a gradient are the later members of the families from 2 on. Only those of
 * a few terms, which mostly wait for memory, get an outlet. */
enum { MOST_OUTLET_TERMS = 12 };

#undef PUT
#define PUT(access, i, x) EACH_PART(tile[part][k] = x[part])

/* The row that the kernel adds to is not read, and counts as zeros. */
#undef MOVING_READ
#undef MOVING_WRITTEN
#undef GET_MOVING
#define MOVING_READ(i) enum { assigned##i = false };
#define MOVING_WRITTEN(i) enum { assigned##i = true }; operand++;
#define GET_MOVING(i) assigned##i ? op_zero() : get(AT(source##i))

#define TILE(is_early, size, ...)                                                  \
  enum { early = is_early };                                                       \
  vector tile[PARTS][MAX_WIDTH];                                                   \
  UNROLLED(int k = 0; k < tile_steps(size); k++, hint.address += hint.pace) {      \
    __attribute__((unused)) const int64_t t = first + k;                           \
    __attribute__((unused)) const vector now = start + (double)k;                  \
    if (k % 2 == 0) __builtin_prefetch((const void *)hint.address, 0, 2);          \
    __VA_ARGS__                                                                    \
  }                                                                                \
  EACH_PART(char *traces[WIDTH];                                                   \
            space_traces(traces, corner + first * size + part * WIDTH * gap, gap); \
            squares += squares_of(tile[part], tile_steps(size));                   \
            write_tile(tile[part], traces, 0, size))

/* The last tile may overlap the one before, which is harmless as the kernel never reads its row. */
#define TILES(size, ...)                                                    \
  const int64_t steps = tile_steps(size), gap = array->batch_stride * size; \
  char *corner = (char *)array->address + (block->first + lane) * gap;      \
  int64_t first = 0;                                                        \
  for (; first + steps <= safe; first += steps) {                           \
    const vector start = splat(first);                                      \
    TILE(true, size, __VA_ARGS__)                                           \
  }                                                                         \
  for (; first < count; first += steps) {                                   \
    if (first > count - steps) first = count - steps;                       \
    const vector start = splat(first);                                      \
    TILE(false, size, __VA_ARGS__)                                          \
  }

#define KERNEL(mode, family, member, uses, body)                                                  \
  static bool mode##_##family##_##member##_outlet(                                                \
      double *memory, const struct operand *operand, int64_t count, const veriltl_array *array,   \
      const struct block *block, int lane, struct hint hint) {                                    \
    if (family < 2 || member == 0 || (int)mode##_##family##_##member##_terms > MOST_OUTLET_TERMS) \
      return false;                                                                               \
    if (count < WIDTH || array->time_stride != 1) return false;                                   \
    enum { along_time = false, fold = 0 };                                                        \
    __attribute__((unused)) struct write latest = {0};                                            \
    __attribute__((unused)) bool limited;                                                         \
    int64_t safe = count;                                                                         \
    uses                                                                                          \
    vector squares = op_zero();                                                                   \
    if (array->dtype == VERILTL_FLOAT32) { TILES(4, body) } else { TILES(8, body) }               \
    return is_tame(squares);                                                                      \
  }
#include "kernels.inc"
#undef KERNEL

#define KERNEL(mode, family, member, uses, body) mode##_##family##_##member##_outlet,
outlet *const OUTLETS[] = {
#include "kernels.inc"
};
#undef KERNEL
