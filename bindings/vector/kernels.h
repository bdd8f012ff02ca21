/* Makes a loop of each printed kernel, and lists them as KERNELS. The loop is a `Run` of
 * isabelle/layout/Replay.thy, for all lanes at once.
 *
 * With PAIRED, a cell is two vectors, and each operation is done on one and then the other. That
 * gives the processor something to do while it waits for a result. */
#include "operations.h"
#include "sets.h"

#ifdef PAIRED
#define PARTS 2
#define EACH_PART(...) { enum { part = 0 }; __VA_ARGS__; } { enum { part = 1 }; __VA_ARGS__; }
#else
#define PARTS 1
#define EACH_PART(...) { enum { part = 0 }; __VA_ARGS__; }
#endif

/* The cells that indices name, kept below a bound. A cell is `size` doubles, and each lane has one
 * of them unless that is 1. */
INLINE void locate(double *cells[LANES], double *row, vector index, int64_t bound, int64_t size) {
  vector kept = lesser(op_greater(index, op_zero()), splat(bound - 1));
  kept = op_if_less(index, splat(__builtin_inf()), kept, op_zero());
  UNROLLED(int lane = 0; lane < LANES; lane++)
    cells[lane] = row + (int64_t)kept[lane] * size + (size > 1) * lane;
}

#define op_floor(a) op_floor(a[part])
#define op_fraction(a) op_fraction(a[part])
#define op_exp2(a) op_exp2(a[part])
#define op_log2(a) op_log2(a[part])
#define op_sqrt(a) op_sqrt(a[part])
#define op_exp(a) op_exp(a[part])
#define op_ln(a) op_ln(a[part])
#define op_sin(a) op_sin(a[part])
#define op_cos(a) op_cos(a[part])
#define op_tanh(a) op_tanh(a[part])
#define op_float32(a) op_float32(a[part])
#define op_hypot(a, b) op_hypot(a[part], b[part])
#define op_pow(a, b) op_pow(a[part], b[part])
#define op_add(a, b) op_add(a[part], b[part])
#define op_sub(a, b) op_sub(a[part], b[part])
#define op_mul(a, b) op_mul(a[part], b[part])
#define op_div(a, b) op_div(a[part], b[part])
#define op_greater(a, b) op_greater(a[part], b[part])
#define op_scale(a, b, c) op_scale(a[part], b[part], c[part])
#define op_if_less(a, b, c, d) op_if_less(a[part], b[part], c[part], d[part])
#define op_if_equal(a, b, c, d) op_if_equal(a[part], b[part], c[part], d[part])

#define LET(n, expression) UNUSED vector v##n[PARTS]; EACH_PART(v##n[part] = expression)
#define NOW now

/* Compares the step with a limit. A kernel first runs the early steps, which are below every limit
 * in every lane, and so need no comparison. */
#define IF_BEFORE(a, b, c, d) early ? c[part] : op_if_less(a, b, c, d)

/* How many steps, up to `most`, are below a limit in all lanes. */
INLINE int64_t steps_below(const vector limit[PARTS], int64_t most) {
  vector least = splat(most);
  EACH_PART(least = lesser(least, limit[part]))
  double steps = least[0];
  UNROLLED(int lane = 1; lane < LANES; lane++) steps = steps < least[lane] ? steps : least[lane];
  return steps > 0 ? (int64_t)steps : 0;
}

struct pending { double *cell; const vector *content; };

INLINE void write_back(const struct pending *still) {
  EACH_PART(put(still->cell + part * LANES, still->content[part]))
}

/* A cursor takes the next operand. A still cell stays in a register until the loop ends. */
#define CURSOR(name)                                                    \
  UNUSED double *const name = memory + place_of(operand->cell, size);   \
  UNUSED const int64_t name##_stride = operand++->stride * size;
#define AT(name) (name + t * name##_stride + part * LANES)

#define USE(access, i, how) USE_##access(i, how)
#define USE_MOVING(i, how) CURSOR(row##i)
#define USE_STILL(i, how)                                                                \
  CURSOR(cell##i)                                                                        \
  vector still##i[PARTS];                                                                \
  EACH_PART(still##i[part] = along_time ? splat(*cell##i) : get(cell##i + part * LANES)) \
  STILL_##how(i)
#define STILL_READ(i)
#define STILL_LIMIT(i) limited = true, safe = steps_below(still##i, safe);
#define STILL_WRITTEN(i) \
  UNUSED __attribute__((cleanup(write_back))) const struct pending pending##i = {cell##i, still##i};
#define USE_INDEXED(i, how) const int64_t bound##i = operand->bound; CURSOR(row##i) CURSOR(indices##i)

#define LOCATE(i)       \
  double *cells[LANES]; \
  locate(cells, row##i + part * LANES, get(AT(indices##i)), bound##i, size)
#define CONTENT(lane, cells) *cells[lane % LANES]

/* In a scan of one trace, each step waits for the cell that the step before wrote. So the latest
 * write is also held in a register, which is much quicker to read than the cell. */
struct write { const double *cell; vector content; };

INLINE vector read_cell(const struct write *latest, const double *cell) {
  return LANES == 1 && cell == latest->cell ? latest->content : get(cell);
}

INLINE void write_cell(struct write *latest, double *cell, vector x) {
  put(cell, x);
  *latest = (struct write){cell, x};
}

#define GET(access, i) GET_##access(i)
#define GET_MOVING(i) read_cell(&latest, AT(row##i))
#define GET_STILL(i) still##i[part]
#define GET_INDEXED(i) ({ LOCATE(i); (vector){EACH_LANE(CONTENT, cells)}; })

#define PUT(access, i, x) EACH_PART(PUT_##access(i, x[part]))
#define PUT_MOVING(i, x) write_cell(&latest, AT(row##i), x)
#define PUT_STILL(i, x) still##i[part] = x
#define PUT_INDEXED(i, x) \
  LOCATE(i); latest.cell = NULL; for (int lane = 0; lane < LANES; lane++) *cells[lane] = x[lane]

#define LOOP(is_early, condition, ...)                                   \
  for (vector now = along_time ? counting_from(t) : splat(t); condition; \
       t += step, now += splat(step)) {                                  \
    enum { early = is_early };                                           \
    __VA_ARGS__                                                          \
  }

#define KERNEL(number, uses, body)                                                      \
  static void kernel_##number(double *memory, const struct operand *operand, int64_t t, \
                              int64_t end, int64_t step) {                              \
    const bool along_time = LANES > 1 && PARTS == 1 && (step & 1) == 0;                 \
    UNUSED const int64_t size = along_time ? 1 : PARTS * LANES;                         \
    UNUSED struct write latest = {0};                                                   \
    bool limited = false;                                                               \
    int64_t safe = end;                                                                 \
    uses                                                                                \
    if (limited && step > 0) LOOP(true, t <= safe - step, body)                         \
    LOOP(false, t != end, body)                                                         \
  }
#include "kernels.inc"
#undef KERNEL

#define KERNEL(number, uses, body) kernel_##number,
kernel *const KERNELS[] = {
#include "kernels.inc"
};
#undef KERNEL
