/* `load` and `store`, which move a block between the caller's arrays and a row of cells.
 *
 * Each is inlined for either dtype. They add up the squares of what they move, which is the
 * cheapest way to notice NaN, infinity, or a number that float32 may not hold. */
#include "operations.h"
#include "sets.h"

#define UNROLLED _Pragma("GCC unroll 8") for

typedef float floats __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));

INLINE double read_one(const char *from, int size) {
  return size == 4 ? *(const float *)from : *(const double *)from;
}

INLINE void write_one(char *to, int size, double x) {
  if (size == 1) *to = x != 0;
  else if (size == 4) *(float *)to = x;
  else *(double *)to = x;
}

INLINE vector read_run(const char *from, int size) {
  if (size == 8) return get((const double *)from);
#if defined(X86) && WIDTH > 2 /* GCC would convert each half on its own. */
  return X86(cvtps_pd)(*(const floats *)from);
#else
  return __builtin_convertvector(*(const floats *)from, vector);
#endif
}

INLINE void write_run(char *to, int size, vector x) {
  if (size == 8) put((double *)to, x);
  else *(floats *)to = __builtin_convertvector(x, floats);
}

INLINE bool is_tame(vector squares) {
  double sum = 0;
  UNROLLED(int lane = 0; lane < WIDTH; lane++) sum += squares[lane];
  return sum < 1e76;
}

#define LOWER(lane, gap) (lane & gap ? WIDTH + lane - gap : lane)
#define UPPER(lane, gap) (lane & gap ? WIDTH + lane : lane + gap)

INLINE void swap_corners(vector tile[WIDTH], int gap) {
  UNROLLED(int i = 0; i < WIDTH; i++) {
    if (i & gap || gap >= WIDTH) continue;
    vector a = tile[i], b = tile[i + gap];
    tile[i] = __builtin_shuffle(a, b, (integers){EACH_LANE(LOWER, gap)});
    tile[i + gap] = __builtin_shuffle(a, b, (integers){EACH_LANE(UPPER, gap)});
  }
}

INLINE void transpose(vector tile[WIDTH]) {
  swap_corners(tile, 1);
  swap_corners(tile, 2);
  swap_corners(tile, 4);
}

INLINE vector squares_of(const vector tile[WIDTH]) {
  vector sum = tile[0] * tile[0];
  UNROLLED(int i = 1; i < WIDTH; i++) sum = multiply_add(tile[i], tile[i], sum);
  return sum;
}

/* The address of step `from` of the trace in each lane. */
INLINE void find_traces(char *traces[WIDTH], const veriltl_array *array, int size,
                        const struct block *block, int64_t from) {
  int64_t first = block->first * array->batch_stride + from * array->time_stride;
  UNROLLED(int lane = 0; lane < WIDTH; lane++) {
    int64_t trace = lane < block->traces ? lane : block->traces - 1;
    traces[lane] = (char *)array->address + (first + trace * array->batch_stride) * size;
  }
}

/* The next tile, where the last one overlaps the one before it. */
INLINE int64_t after(int64_t t, int64_t count) {
  return t + WIDTH < count && count < t + 2 * WIDTH ? count - WIDTH : t + WIDTH;
}

#define READ_LANE(lane, offset) read_one(traces[lane] + offset, size)

INLINE bool load_as(int size, double *cells, const veriltl_array *array, const struct block *block,
                    int64_t from, int64_t count) {
  char *traces[WIDTH];
  find_traces(traces, array, size, block, from);
  int64_t stride = array->time_stride * size, shortest = block->shortest, t = 0;
  vector squares = op_zero(), lengths = get(block->lengths);
  if (block->lanes == 1) {
    for (; stride == size && t + WIDTH <= count && t + WIDTH <= shortest; t += WIDTH) {
      vector x = read_run(traces[0] + t * size, size);
      put(cells + t, x);
      squares += x * x;
    }
    double rest = 0;
    for (; t < count; t++) {
      cells[t] = t < shortest ? read_one(traces[0] + t * stride, size) : 0;
      rest += cells[t] * cells[t];
    }
    return is_tame(squares + rest);
  }
  for (; stride == size && t + WIDTH <= count; t = after(t, count)) {
    vector tile[WIDTH];
    UNROLLED(int i = 0; i < WIDTH; i++) tile[i] = read_run(traces[i] + t * size, size);
    transpose(tile);
    if (t + WIDTH > shortest) {
      vector left = lengths - (double)t;
      UNROLLED(int i = 0; i < WIDTH; i++) tile[i] = op_if_less(splat(i), left, tile[i], op_zero());
    }
    UNROLLED(int i = 0; i < WIDTH; i++) put(cells + (t + i) * WIDTH, tile[i]);
    squares += squares_of(tile);
  }
  bool side_by_side = array->batch_stride == 1 && block->traces == WIDTH;
  for (; t < count; t++) {
    vector x = side_by_side ? read_run(traces[0] + t * stride, size)
                            : (vector){EACH_LANE(READ_LANE, t * stride)};
    if (t >= shortest) x = op_if_less(splat(t), lengths, x, op_zero());
    put(cells + t * WIDTH, x);
    squares += x * x;
  }
  return is_tame(squares);
}

INLINE bool store_as(int size, const double *cells, const veriltl_array *array,
                     const struct block *block, int64_t from, int64_t count) {
  char *traces[WIDTH];
  find_traces(traces, array, size, block, from);
  int64_t stride = array->time_stride * size, t = 0;
  bool runs = stride == size && size > 1;
  vector squares = op_zero();
  if (block->lanes == 1) {
    for (; runs && t + WIDTH <= count; t += WIDTH) {
      vector x = get(cells + t);
      write_run(traces[0] + t * size, size, x);
      squares += x * x;
    }
    double rest = 0;
    for (; t < count; t++) {
      write_one(traces[0] + t * stride, size, cells[t]);
      rest += cells[t] * cells[t];
    }
    return is_tame(squares + rest);
  }
  for (; runs && t + WIDTH <= count; t = after(t, count)) {
    vector tile[WIDTH];
    UNROLLED(int i = 0; i < WIDTH; i++) tile[i] = get(cells + (t + i) * WIDTH);
    squares += squares_of(tile);
    transpose(tile);
    UNROLLED(int i = 0; i < WIDTH; i++) write_run(traces[i] + t * size, size, tile[i]);
  }
  for (; t < count; t++) {
    const double *cell = cells + t * WIDTH;
    UNROLLED(int i = 0; i < WIDTH; i++) write_one(traces[i] + t * stride, size, cell[i]);
    squares += get(cell) * get(cell);
  }
  return is_tame(squares);
}

static bool load(double *cells, const veriltl_array *array, const struct block *block,
                 int64_t from, int64_t count) {
  return array->dtype == VERILTL_FLOAT32 ? load_as(4, cells, array, block, from, count)
                                         : load_as(8, cells, array, block, from, count);
}

static bool store(double *cells, const veriltl_array *array, const struct block *block,
                  int64_t from, int64_t count) {
  return array->dtype == VERILTL_FLOAT32   ? store_as(4, cells, array, block, from, count)
         : array->dtype == VERILTL_FLOAT64 ? store_as(8, cells, array, block, from, count)
                                           : store_as(1, cells, array, block, from, count);
}
