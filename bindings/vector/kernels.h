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
  integers reached = ~(integers){0};
  EACH_PART(reached &= (integers)(least <= limit[part]))
  if (__builtin_expect(everywhere(reached), 1)) return most;
  EACH_PART(least = lesser(least, limit[part]))
  double steps = least[0];
  UNROLLED(int lane = 1; lane < LANES; lane++) steps = steps < least[lane] ? steps : least[lane];
  return steps > 0 ? (int64_t)steps : 0;
}

struct pending { double *cell; const vector *content; };

INLINE void write_back(const struct pending *still) {
  EACH_PART(put(still->cell + part * LANES, still->content[part]))
}

/* A cursor takes the next operand. The rows that surely move are all `at` bytes in. One that is
 * only read may be a single cell instead, so it has a pace of its own, and is spread over a vector
 * of steps. A still cell stays in a register until the loop ends. */
#define CURSOR(name) double *const name = memory + place_of(operand++->cell, size);
#define AT(name) ((double *)((char *)name + at) + part * LANES)

#define USE(access, i, how) USE_##access(i, how)
#define USE_MOVING(i, how) MOVING_##how(i)
#define MOVING_READ(i)                                                                   \
  enum { written##i = false };                                                           \
  const integers kept##i = ~(integers){0};                                               \
  const int64_t moves##i = -(int64_t)operand->stride, pace##i = step * bytes & moves##i; \
  CURSOR(row##i)                                                                         \
  const char *next##i = (char *)row##i + (at & moves##i);                                \
  vector spread##i;                                                                      \
  if (along_time && !moves##i) spread##i = splat(*row##i), next##i = (char *)&spread##i;
#define MOVING_WRITTEN(i)                                                      \
  enum { written##i = true, pace##i = 0 };                                     \
  UNUSED const integers kept##i = (integers){0} - (i > 0 ? 1 : operand->kept); \
  CURSOR(row##i)                                                               \
  UNUSED const char *next##i = NULL;
#define USE_STILL(i, how)                                                                \
  CURSOR(cell##i)                                                                        \
  vector still##i[PARTS];                                                                \
  EACH_PART(still##i[part] = along_time ? splat(*cell##i) : get(cell##i + part * LANES)) \
  STILL_##how(i)
#define STILL_READ(i)
#define STILL_LIMIT(i) limited = true, safe = steps_below(still##i, safe);
#define STILL_WRITTEN(i) \
  UNUSED __attribute__((cleanup(write_back))) const struct pending pending##i = {cell##i, still##i};
#define USE_INDEXED(i, how) \
  const int64_t bound##i = operand->bound; CURSOR(row##i) CURSOR(indices##i)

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

/* A step gets each operand once, so that is when a row that is only read moves on. */
#define GET(access, i) GET_##access(i)
#define GET_MOVING(i)                                                                      \
  ({                                                                                       \
    const double *cell = written##i ? AT(row##i) : (const double *)next##i + part * LANES; \
    if (!written##i && part == PARTS - 1) next##i += pace##i;                              \
    (vector)(kept##i & (integers)read_cell(&latest, cell));                                \
  })
#define GET_STILL(i) still##i[part]
#define GET_INDEXED(i) ({ LOCATE(i); (vector){EACH_LANE(CONTENT, cells)}; })

#define PUT(access, i, x) EACH_PART(PUT_##access(i, x[part]))
#define PUT_MOVING(i, x) write_cell(&latest, AT(row##i), x)
#define PUT_STILL(i, x) still##i[part] = x
#define PUT_INDEXED(i, x) \
  LOCATE(i); latest.cell = NULL; for (int lane = 0; lane < LANES; lane++) *cells[lane] = x[lane]

/* A kernel that computes a term sees at little cost whether it is finite. */
#define WATCH(x)  \
  watched = true; \
  EACH_PART(squares[part] = multiply_add(x[part], x[part], squares[part]))

#define LOOP(is_early, condition, ...)                                   \
  for (vector now = along_time ? counting_from(t) : splat(t); condition; \
       at += step * bytes, now += splat(step)) {                         \
    enum { early = is_early };                                           \
    if (LANES > 1) __builtin_prefetch((const void *)upcoming.line);      \
    upcoming.line += upcoming.pace;                                      \
    __VA_ARGS__                                                          \
  }

#define KERNEL(number, uses, body)                                                      \
  static bool kernel_##number(double *memory, const struct operand *operand, int64_t t, \
                              int64_t end, int64_t step, struct upcoming upcoming) {    \
    const bool along_time = LANES > 1 && PARTS == 1 && (step & 1) == 0;                 \
    const int64_t size = along_time ? 1 : PARTS * LANES, bytes = size * sizeof(double); \
    UNUSED struct write latest = {0};                                                   \
    vector squares[PARTS] = {0};                                                        \
    bool limited = false, watched = false;                                              \
    int64_t safe = end, at = t * bytes;                                                 \
    uses                                                                                \
    if (limited && step > 0) {                                                          \
      LOOP(true, at <= (safe - step) * bytes, body)                                     \
      if (at == end * bytes) return false;                                              \
      t = at / bytes;                                                                   \
    }                                                                                   \
    LOOP(false, at != end * bytes, body)                                                \
    return watched && is_tame(squares[0] + squares[PARTS - 1]);                         \
  }
#include "kernels.inc"
#undef KERNEL

#define KERNEL(number, uses, body) kernel_##number,
kernel *const KERNELS[] = {
#include "kernels.inc"
};
#undef KERNEL
