/* `load` and `store`, which move a block between the caller's arrays and a row of cells, and
 * `inspect`, which only looks at a row. */
#include "tiles.h"

#define LANE_AT(lane, type) *(type *)(traces[lane] + at)

/* One step of each trace. */
INLINE vector read_lanes(char *traces[WIDTH], int64_t at, int size) {
  if (size == 4) return widen((floats){EACH_LANE(LANE_AT, float)});
  return (vector){EACH_LANE(LANE_AT, double)};
}

INLINE void write_lanes(char *traces[WIDTH], int64_t at, int size, vector x) {
  floats narrow = __builtin_convertvector(x, floats);
  UNROLLED(int lane = 0; lane < WIDTH; lane++) {
    if (size == 4) LANE_AT(lane, float) = narrow[lane];
    else write_one(traces[lane] + at, size, x[lane]);
  }
}

/* A single trace fills a vector with consecutive steps. */
INLINE bool load_trace(int size, double *cells, const veriltl_array *array,
                       const struct block *block, int64_t from, int64_t count) {
  char *trace;
  find_traces(&trace, 1, array, size, block, from);
  int64_t t = 0, stride = array->time_stride * size, length = block->shortest;
  vector squares = op_zero();
  for (; stride == size && t + WIDTH <= count && t + WIDTH <= length; t += WIDTH) {
    vector x = read_run(trace + t * size, size);
    put(cells + t, x);
    squares += x * x;
  }
  double rest = 0;
  for (; t < count; t++) {
    cells[t] = t < length ? read_one(trace + t * stride, size) : 0;
    rest += cells[t] * cells[t];
  }
  return is_tame(squares + rest);
}

INLINE bool store_trace(int size, const double *cells, const veriltl_array *array,
                        const struct block *block, int64_t from, int64_t count) {
  char *trace;
  find_traces(&trace, 1, array, size, block, from);
  int64_t t = 0, stride = array->time_stride * size;
  vector squares = op_zero();
  for (; stride == size && size > 1 && t + WIDTH <= count; t += WIDTH) {
    vector x = get(cells + t);
    write_run(trace + t * size, size, x);
    squares += x * x;
  }
  double rest = 0;
  for (; t < count; t++) {
    write_one(trace + t * stride, size, cells[t]);
    rest += cells[t] * cells[t];
  }
  return is_tame(squares + rest);
}

/* A block's vectors are moved side by side, so that each line of the cache is visited once. */
#define EACH_VECTOR UNROLLED(int lane = 0; lane < lanes; lane += WIDTH)

INLINE bool load_block(int size, int lanes, double *cells, const veriltl_array *array,
                       const struct block *block, int64_t from, int64_t count) {
  char *traces[2 * WIDTH];
  find_traces(traces, lanes, array, size, block, from);
  const int steps = tile_steps(size);
  int64_t t = 0, stride = array->time_stride * size;
  int64_t unpadded = count < block->shortest ? count : block->shortest;
  vector squares[2] = {0}, tile[MAX_WIDTH];
  if (stride == size && steps <= count) {
    for (; t + steps <= unpadded; t += steps) EACH_VECTOR {
      read_tile(tile, traces + lane, t * size, size);
      UNROLLED(int i = 0; i < steps; i++) put(cells + (t + i) * lanes + lane, tile[i]);
      squares[lane > 0] += squares_of(tile, steps);
    }
    for (; t < count && unpadded < count; t += steps) EACH_VECTOR {
      if (t > count - steps) t = count - steps; /* The last tile may overlap the one before. */
      vector left = get(block->lengths + lane) - (double)t;
      read_tile(tile, traces + lane, t * size, size);
      UNROLLED(int i = 0; i < steps; i++) tile[i] = op_if_less(splat(i), left, tile[i], op_zero());
      UNROLLED(int i = 0; i < steps; i++) put(cells + (t + i) * lanes + lane, tile[i]);
      squares[lane > 0] += squares_of(tile, steps);
    }
  }
  for (; t < count; t++) EACH_VECTOR {
    vector x = read_lanes(traces + lane, t * stride, size);
    if (__builtin_expect(t >= unpadded, 0))
      x = op_if_less(splat(t), get(block->lengths + lane), x, op_zero());
    put(cells + t * lanes + lane, x);
    squares[lane > 0] += x * x;
  }
  return is_tame(squares[0] + squares[1]);
}

/* A lane that repeats the last trace holds the same numbers, and writes them again. */
INLINE bool store_block(int size, int lanes, const double *cells, const veriltl_array *array,
                        const struct block *block, int64_t from, int64_t count) {
  char *traces[2 * WIDTH];
  find_traces(traces, lanes, array, size, block, from);
  const int steps = tile_steps(size);
  int64_t t = 0, stride = array->time_stride * size;
  vector squares[2] = {0}, tile[MAX_WIDTH];
  for (; stride == size && size > 1 && t + steps <= count; t += steps) EACH_VECTOR {
    UNROLLED(int i = 0; i < steps; i++) tile[i] = get(cells + (t + i) * lanes + lane);
    squares[lane > 0] += squares_of(tile, steps);
    write_tile(tile, traces + lane, t * size, size);
  }
  for (; t < count; t++) EACH_VECTOR {
    vector x = get(cells + t * lanes + lane);
    write_lanes(traces + lane, t * stride, size, x);
    squares[lane > 0] += x * x;
  }
  return is_tame(squares[0] + squares[1]);
}

/* Each size of number and of block gets loops of its own. */
#define MOVE(how, size)                                                                \
  (block->lanes == 1       ? how##_trace(size, cells, array, block, from, count)        \
   : block->lanes == WIDTH ? how##_block(size, WIDTH, cells, array, block, from, count) \
                           : how##_block(size, 2 * WIDTH, cells, array, block, from, count))

static bool load(double *cells, const veriltl_array *array, const struct block *block,
                 int64_t from, int64_t count) {
  return array->dtype == VERILTL_FLOAT32 ? MOVE(load, 4) : MOVE(load, 8);
}

static bool store(double *cells, const veriltl_array *array, const struct block *block,
                  int64_t from, int64_t count) {
  if (array->dtype == VERILTL_BOOL) return MOVE(store, 1);
  return array->dtype == VERILTL_FLOAT32 ? MOVE(store, 4) : MOVE(store, 8);
}

static bool inspect(const double *cells, const struct block *block, int64_t count) {
  int64_t unpadded = count < block->shortest ? count : block->shortest;
  const double *cell = cells, *end = cells + unpadded * block->lanes;
  vector squares[4] = {0};
  for (; end - cell >= 4 * WIDTH; cell += 4 * WIDTH)
    UNROLLED(int i = 0; i < 4; i++)
      squares[i] = multiply_add(get(cell + i * WIDTH), get(cell + i * WIDTH), squares[i]);
  for (; end - cell >= WIDTH; cell += WIDTH) squares[0] += get(cell) * get(cell);
  for (; cell < end; cell++) squares[1] += *cell * *cell;
  for (int64_t t = unpadded; block->lanes > 1 && t < count; t++) {
    for (int lane = 0; lane < block->lanes; lane += WIDTH, cell += WIDTH) {
      vector x = op_if_less(splat(t), get(block->lengths + lane), get(cell), op_zero());
      squares[lane > 0] += x * x;
    }
  }
  return is_tame(squares[0] + squares[1] + squares[2] + squares[3]);
}
