/* `load` and `store`, which move a block between the caller's arrays and a row of cells.
 *
 * Each is inlined for either dtype. They add up the squares of what they move, which is the
 * cheapest way to notice NaN, infinity, or a number that float32 may not hold. */
#include "operations.h"
#include "sets.h"

#define UNROLLED _Pragma("GCC unroll 8") for

enum { STRIP = 128 };

typedef float floats __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));
typedef int32_t float_order __attribute__((vector_size(4 * WIDTH)));

INLINE double read_one(const char *from, int size) {
  return size == 4 ? *(const float *)from : *(const double *)from;
}

INLINE void write_one(char *to, int size, double x) {
  if (size == 1) *to = x != 0;
  else if (size == 4) *(float *)to = x;
  else *(double *)to = x;
}

INLINE vector widen(floats x) {
#if defined(X86) && WIDTH > 2 /* GCC would convert each half on its own. */
  return X86(cvtps_pd)(x);
#else
  return __builtin_convertvector(x, vector);
#endif
}

INLINE vector read_run(const char *from, int size) {
  return size == 8 ? get((const double *)from) : widen(*(const floats *)from);
}

INLINE void write_run(char *to, int size, vector x) {
  if (size == 8) put((double *)to, x);
  else *(floats *)to = __builtin_convertvector(x, floats);
}

INLINE bool is_tame(vector squares) {
#if WIDTH == 8
  return _mm512_cmp_pd_mask(squares, splat(1e76), _CMP_LT_OQ) == 0xff;
#elif defined(X86)
  return X86(movemask_pd)((vector)(squares < 1e76)) == (1 << WIDTH) - 1;
#else
  bool all = true;
  UNROLLED(int lane = 0; lane < WIDTH; lane++) all &= squares[lane] < 1e76;
  return all;
#endif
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

#define INTERLEAVED(lane, half) (lane & 4) + half + (lane & 2) / 2 + (lane & 1) * WIDTH

/* Transposes each square of 4 by 4, which is much cheaper while the numbers are floats. */
INLINE void transpose_fours(floats tile[4]) {
  float_order lower = {EACH_LANE(INTERLEAVED, 0)}, upper = {EACH_LANE(INTERLEAVED, 2)};
  UNROLLED(int round = 0; round < 2; round++) {
    floats a = tile[0], b = tile[1], c = tile[2], d = tile[3];
    tile[0] = __builtin_shuffle(a, c, lower), tile[1] = __builtin_shuffle(a, c, upper);
    tile[2] = __builtin_shuffle(b, d, lower), tile[3] = __builtin_shuffle(b, d, upper);
  }
}

#if WIDTH == 8
#define READ_FOURS(i) _mm256_loadu2_m128((float *)(traces[i + 4] + at), (float *)(traces[i] + at))
#define WRITE_FOURS(i, x) \
  _mm256_storeu2_m128((float *)(traces[i + 4] + at), (float *)(traces[i] + at), x)
#else
#define READ_FOURS(i) *(floats *)(traces[(i) % WIDTH] + at)
#define WRITE_FOURS(i, x) READ_FOURS(i) = x
#endif

/* A tile is a few consecutive steps of every trace, with a vector for each step. */
INLINE bool by_fours(int size) { return size == 4 && WIDTH >= 4; }
INLINE int tile_steps(int size) { return by_fours(size) ? 4 : WIDTH; }

/* With fewer than eight lanes, it is quicker to widen floats as they are read. */
INLINE void read_tile(vector tile[MAX_WIDTH], char *traces[WIDTH], int64_t at, int size) {
  if (by_fours(size) && WIDTH == 8) {
    floats fours[4] = {READ_FOURS(0), READ_FOURS(1), READ_FOURS(2), READ_FOURS(3)};
    transpose_fours(fours);
    UNROLLED(int i = 0; i < 4; i++) tile[i] = widen(fours[i]);
  } else {
    UNROLLED(int i = 0; i < WIDTH; i++) tile[i] = read_run(traces[i] + at, size);
    transpose(tile);
  }
}

INLINE void write_tile(vector tile[MAX_WIDTH], char *traces[WIDTH], int64_t at, int size) {
  if (by_fours(size)) {
    floats fours[4];
    UNROLLED(int i = 0; i < 4; i++) fours[i] = __builtin_convertvector(tile[i], floats);
    transpose_fours(fours);
    UNROLLED(int i = 0; i < 4; i++) WRITE_FOURS(i, fours[i]);
  } else {
    transpose(tile);
    UNROLLED(int i = 0; i < WIDTH; i++) write_run(traces[i] + at, size, tile[i]);
  }
}

INLINE vector squares_of(const vector tile[MAX_WIDTH], int steps) {
  vector sum = tile[0] * tile[0];
  UNROLLED(int i = 1; i < steps; i++) sum = multiply_add(tile[i], tile[i], sum);
  return sum;
}

/* The address of step `from` of the trace in each lane of one vector, from `lane` on. */
INLINE void find_traces(char *traces[WIDTH], const veriltl_array *array, int size,
                        const struct block *block, int lane, int64_t from) {
  int64_t trace = block->first + (lane < block->traces ? lane : block->traces - 1);
  int64_t first = trace * array->batch_stride + from * array->time_stride;
  traces[0] = (char *)array->address + first * size;
  UNROLLED(int i = 1; i < WIDTH; i++)
    traces[i] = traces[i - 1] + (lane + i < block->traces ? array->batch_stride * size : 0);
}

#define READ_LANE(lane, offset) read_one(traces[lane] + offset, size)

/* These two move the steps from `t` up to `count`, for the vector that starts at `lane`. */
INLINE bool load_as(int size, double *cells, const veriltl_array *array, const struct block *block,
                    int lane, int64_t from, int64_t t, int64_t count) {
  char *traces[WIDTH];
  find_traces(traces, array, size, block, lane, from);
  const int64_t lanes = block->lanes;
  cells += lane;
  int64_t stride = array->time_stride * size, shortest = block->shortest;
  vector squares = op_zero(), lengths = get(block->lengths + lane);
  if (lanes == 1) {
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
  const int steps = tile_steps(size);
  for (; stride == size && t + steps <= count && t + steps <= shortest; t += steps) {
    vector tile[MAX_WIDTH];
    read_tile(tile, traces, t * size, size);
    UNROLLED(int i = 0; i < steps; i++) put(cells + (t + i) * lanes, tile[i]);
    squares += squares_of(tile, steps);
  }
  for (; stride == size && steps <= count && t < count; t += steps) {
    if (t > count - steps) t = count - steps; /* The last tile may overlap the one before. */
    vector tile[MAX_WIDTH], left = lengths - (double)t;
    read_tile(tile, traces, t * size, size);
    UNROLLED(int i = 0; i < steps; i++) tile[i] = op_if_less(splat(i), left, tile[i], op_zero());
    UNROLLED(int i = 0; i < steps; i++) put(cells + (t + i) * lanes, tile[i]);
    squares += squares_of(tile, steps);
  }
  bool side_by_side = array->batch_stride == 1 && block->traces == lanes;
  for (; t < count; t++) {
    vector x = side_by_side ? read_run(traces[0] + t * stride, size)
                            : (vector){EACH_LANE(READ_LANE, t * stride)};
    if (t >= shortest) x = op_if_less(splat(t), lengths, x, op_zero());
    put(cells + t * lanes, x);
    squares += x * x;
  }
  return is_tame(squares);
}

INLINE vector store_tile(const double *cells, int64_t lanes, char *traces[WIDTH], int64_t t,
                         int size) {
  vector tile[MAX_WIDTH];
  UNROLLED(int i = 0; i < tile_steps(size); i++) tile[i] = get(cells + i * lanes);
  vector squares = squares_of(tile, tile_steps(size));
  write_tile(tile, traces, t * size, size);
  return squares;
}

INLINE bool store_as(int size, const double *cells, const veriltl_array *array,
                     const struct block *block, int lane, int64_t from, int64_t t, int64_t count) {
  char *traces[WIDTH];
  find_traces(traces, array, size, block, lane, from);
  const int64_t lanes = block->lanes;
  cells += lane;
  int64_t stride = array->time_stride * size;
  bool runs = stride == size && size > 1;
  vector squares = op_zero();
  if (lanes == 1) {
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
  const int steps = tile_steps(size);
  if (runs && steps <= count) {
    for (; t < count - steps; t += steps)
      squares += store_tile(cells + t * lanes, lanes, traces, t, size);
    t = count - steps;
    return is_tame(squares + store_tile(cells + t * lanes, lanes, traces, t, size));
  }
  for (; t < count; t++) {
    const double *cell = cells + t * lanes;
    UNROLLED(int i = 0; i < WIDTH; i++) write_one(traces[i] + t * stride, size, cell[i]);
    squares += get(cell) * get(cell);
  }
  return is_tame(squares);
}

/* A block of several vectors is moved in strips of steps, so that the lines of memory which those
 * vectors share are still in the nearest cache when the next one comes to them. */
INLINE int64_t strip_end(const struct block *block, int64_t t, int64_t count) {
  return block->lanes > WIDTH && t + STRIP < count ? t + STRIP : count;
}

static bool load(double *cells, const veriltl_array *array, const struct block *block,
                 int64_t from, int64_t count) {
  bool tame = true;
  for (int64_t t = 0, end; t < count; t = end) {
    end = strip_end(block, t, count);
    for (int lane = 0; lane < block->lanes; lane += WIDTH)
      tame &= array->dtype == VERILTL_FLOAT32 ? load_as(4, cells, array, block, lane, from, t, end)
                                              : load_as(8, cells, array, block, lane, from, t, end);
  }
  return tame;
}

static bool store(double *cells, const veriltl_array *array, const struct block *block,
                  int64_t from, int64_t count) {
  bool tame = true, single = array->dtype == VERILTL_FLOAT32;
  for (int64_t t = 0, end; t < count; t = end) {
    end = strip_end(block, t, count);
    for (int lane = 0; lane < block->traces; lane += WIDTH)
      tame &= single                         ? store_as(4, cells, array, block, lane, from, t, end)
              : array->dtype == VERILTL_BOOL ? store_as(1, cells, array, block, lane, from, t, end)
                                             : store_as(8, cells, array, block, lane, from, t, end);
  }
  return tame;
}
