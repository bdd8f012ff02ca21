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

/* These two move `count` steps, for the vector that starts at `lane`. */
INLINE bool load_as(int size, double *cells, const veriltl_array *array, const struct block *block,
                    int lane, int64_t from, int64_t count) {
  int64_t t = 0;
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
  for (; t < count; t++) {
    vector x = read_lanes(traces, t * stride, size);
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
                     const struct block *block, int lane, int64_t from, int64_t count) {
  int64_t t = 0;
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
    vector x = get(cells + t * lanes);
    write_lanes(traces, t * stride, size, x);
    squares += x * x;
  }
  return is_tame(squares);
}

static bool load(double *cells, const veriltl_array *array, const struct block *block,
                 int64_t from, int64_t count) {
  bool tame = true;
  for (int lane = 0; lane < block->lanes; lane += WIDTH)
    tame &= array->dtype == VERILTL_FLOAT32 ? load_as(4, cells, array, block, lane, from, count)
                                            : load_as(8, cells, array, block, lane, from, count);
  return tame;
}

static bool store(double *cells, const veriltl_array *array, const struct block *block,
                  int64_t from, int64_t count) {
  bool tame = true, single = array->dtype == VERILTL_FLOAT32;
  for (int lane = 0; lane < block->traces; lane += WIDTH)
    tame &= single                         ? store_as(4, cells, array, block, lane, from, count)
            : array->dtype == VERILTL_BOOL ? store_as(1, cells, array, block, lane, from, count)
                                           : store_as(8, cells, array, block, lane, from, count);
  return tame;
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
