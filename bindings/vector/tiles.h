/* Reads and writes a few steps of a few traces at once, turning traces into lanes and back.
 *
 * Each function is inlined for either dtype. Callers add up the squares of what they move, which
 * is the cheapest way to notice NaN, infinity, or a number that float32 may not hold. */
#ifndef VERILTL_TILES_H
#define VERILTL_TILES_H
#include "operations.h"
#include "sets.h"

#define UNROLLED _Pragma("GCC unroll 8") for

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

/* The same for traces that are all there, `gap` bytes apart. The empty statement stops the compiler
 * from carrying each address round a loop, for which it has too few registers. */
INLINE void space_traces(char *traces[WIDTH], char *first, int64_t gap) {
  __asm__("" : "+r"(first));
  UNROLLED(int i = 0; i < WIDTH; i++) traces[i] = first + i * gap;
}

#endif
