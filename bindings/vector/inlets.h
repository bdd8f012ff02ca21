/* Makes a second loop of each small kernel that writes no row, and lists them as INLETS. It loads a
 * signal a tile at a time, so that the kernel runs while the row is on its way to the cache. */
#include "census.h"
#include "tiles.h"

enum { MOST_INLET_TERMS = 20 };
#define HAS_INLET(name) (name##_rows == 0 && (int)name##_terms <= MOST_INLET_TERMS)

/* Moves the tile from step t on into a row, and gives the sum of its squares. */
INLINE vector let_in(double *cells, char *corner, int64_t gap, int64_t t, int size) {
  vector squares = op_zero(), tile[MAX_WIDTH];
  UNROLLED(int part = 0; part < PARTS; part++) {
    char *traces[WIDTH];
    space_traces(traces, corner + t * size + part * WIDTH * gap, gap);
    read_tile(tile, traces, 0, size);
    squares += squares_of(tile, tile_steps(size));
    UNROLLED(int k = 0; k < tile_steps(size); k++)
      put(cells + ((t + k) * PARTS + part) * WIDTH, tile[k]);
  }
  return squares;
}

/* Runs the early steps with their tiles, and then loads the rest. */
#define LOADING(size, ...)                                                  \
  const int64_t steps = tile_steps(size), gap = array->batch_stride * size; \
  char *corner = (char *)array->address + trace * gap + from * size;        \
  for (; first + steps <= safe; first += steps) {                           \
    enum { early = true };                                                  \
    squares += let_in(cells, corner, gap, first, size);                     \
    UNROLLED(int k = 0; k < tile_steps(size); k++) {                        \
      __attribute__((unused)) const int64_t t = first + k;                  \
      __attribute__((unused)) const vector now = splat(t);                  \
      __VA_ARGS__                                                           \
    }                                                                       \
  }                                                                         \
  for (int64_t t = first; t < count; t += steps)                            \
    squares += let_in(cells, corner, gap, t < count - steps ? t : count - steps, size);

#define KERNEL(mode, family, member, uses, body)                                        \
  static bool mode##_##family##_##member##_inlet(                                       \
      double *memory, const struct operand *operand, double *cells,                     \
      const veriltl_array *array, int64_t trace, int64_t from, int64_t count) {         \
    if (!HAS_INLET(mode##_##family##_##member)) return false;                           \
    enum { along_time = false, fold = 0 };                                              \
    __attribute__((unused)) struct write latest = {0};                                  \
    __attribute__((unused)) bool limited;                                               \
    int64_t safe = count, first = 0;                                                    \
    uses                                                                                \
    vector squares = op_zero();                                                         \
    if (array->dtype == VERILTL_FLOAT32) { LOADING(4, body) } else { LOADING(8, body) } \
    for (int64_t t = first; t < count; t++) {                                           \
      enum { early = false };                                                           \
      __attribute__((unused)) const vector now = splat(t);                              \
      body                                                                              \
    }                                                                                   \
    return is_tame(squares);                                                            \
  }
#include "kernels.inc"
#undef KERNEL

#define KERNEL(mode, family, member, uses, body) \
  HAS_INLET(mode##_##family##_##member) ? mode##_##family##_##member##_inlet : NULL,
inlet *const INLETS[] = {
#include "kernels.inc"
};
#undef KERNEL
