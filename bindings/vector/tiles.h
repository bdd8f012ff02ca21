/* Reads and writes a few steps of a few traces at once, turning traces into lanes and back.
 *
 * Each function is inlined for either dtype. */
#ifndef VERILTL_TILES_H
#define VERILTL_TILES_H
#include "operations.h"
#include "sets.h"

#ifdef __clang__
#define SHUFFLE(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(type, a, b, ...) __builtin_shuffle(a, b, (type){__VA_ARGS__})
#endif

typedef int32_t float_order __attribute__((vector_size(4 * WIDTH)));

INLINE double read_one(const char *from, int size) {
  return size == 4 ? *(const float *)from : *(const double *)from;
}

INLINE void write_one(char *to, int size, double x) {
  if (size == 1) *to = x != 0;
  else if (size == 4) *(float *)to = x;
  else *(double *)to = x;
}

INLINE vector read_run(const char *from, int size) {
  return size == 8 ? get((const double *)from) : widen(*(const floats *)from);
}

INLINE void write_run(char *to, int size, vector x) {
  if (size == 8) put((double *)to, x);
  else *(floats *)to = __builtin_convertvector(x, floats);
}

#define LOWER(lane, gap) (lane & gap ? WIDTH + lane - gap : lane)
#define UPPER(lane, gap) (lane & gap ? WIDTH + lane : lane + gap)

#define SWAP_CORNERS(tile, gap)                                        \
  UNROLLED(int i = 0; i < WIDTH; i++) {                                \
    if (i & gap) continue;                                             \
    vector a = tile[i], b = tile[i + gap];                             \
    tile[i] = SHUFFLE(integers, a, b, EACH_LANE(LOWER, gap));          \
    tile[i + gap] = SHUFFLE(integers, a, b, EACH_LANE(UPPER, gap));    \
  }

INLINE void transpose(vector tile[WIDTH]) {
  SWAP_CORNERS(tile, 1)
#if WIDTH > 2
  SWAP_CORNERS(tile, 2)
#endif
#if WIDTH > 4
  SWAP_CORNERS(tile, 4)
#endif
}

#define INTERLEAVED(lane, half) (lane & 4) + half % WIDTH + (lane & 2) / 2 + (lane & 1) * WIDTH
#define INTERLEAVE(a, b, half) SHUFFLE(float_order, a, b, EACH_LANE(INTERLEAVED, half))

/* Transposes each square of 4 by 4, which is much cheaper while the numbers are floats. */
INLINE void transpose_fours(floats tile[4]) {
  UNROLLED(int round = 0; round < 2; round++) {
    floats a = tile[0], b = tile[1], c = tile[2], d = tile[3];
    tile[0] = INTERLEAVE(a, c, 0), tile[1] = INTERLEAVE(a, c, 2);
    tile[2] = INTERLEAVE(b, d, 0), tile[3] = INTERLEAVE(b, d, 2);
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

/* The address of step `from` of the trace in each lane. */
INLINE void find_traces(char *traces[], int lanes, const veriltl_array *array, int size,
                        const struct block *block, int64_t from) {
  char *first = (char *)array->address + from * array->time_stride * size;
  if (__builtin_expect(block->traces == lanes && !array->trace_offsets, 1)) {
    int64_t gap = array->batch_stride * size;
    char *trace = first + block->first * gap;
    UNROLLED(int lane = 0; lane < lanes; lane++) traces[lane] = trace, trace += gap;
    return;
  }
  UNROLLED(int lane = 0; lane < lanes; lane++) {
    int64_t trace = block->first + (lane < block->traces ? lane : block->traces - 1);
    traces[lane] = first + trace_offset(array, trace) * size;
  }
}

#endif
