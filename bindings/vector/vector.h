/* A vector of WIDTH doubles. The including file sets WIDTH, and build.py its instruction set.
 *
 * With ONE_LANE, every lane holds the same number and a cell of memory is a single double. So a
 * trace on its own goes through the very operations that it would in a block. */
#ifndef VERILTL_VECTOR_H
#define VERILTL_VECTOR_H
#include <stdbool.h>
#include <stdint.h>

#define UNUSED __attribute__((unused))
#define INLINE static inline __attribute__((always_inline, unused))
#define UNROLLED _Pragma("GCC unroll 8") for

typedef double vector __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef float floats __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));
typedef int64_t integers __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t bits __attribute__((vector_size(8 * WIDTH)));

/* A list of f(0, x), f(1, x) and so on, with an item for each lane. */
#if WIDTH == 8
#define EACH_LANE(f, x) f(0, x), f(1, x), f(2, x), f(3, x), f(4, x), f(5, x), f(6, x), f(7, x)
#elif WIDTH == 4
#define EACH_LANE(f, x) f(0, x), f(1, x), f(2, x), f(3, x)
#else
#define EACH_LANE(f, x) f(0, x), f(1, x)
#endif

#define SAME(lane, x) x
#define NUMBERED(lane, x) x + lane

INLINE vector splat(double x) { return (vector){EACH_LANE(SAME, x)}; }
INLINE vector counting_from(double x) { return (vector){EACH_LANE(NUMBERED, x)}; }

#ifdef ONE_LANE
#define LANES 1
INLINE vector get(const double *cell) { return splat(*cell); }
INLINE void put(double *cell, vector x) { *cell = x[0]; }
#else
#define LANES WIDTH
INLINE vector get(const double *cell) { return *(const vector *)cell; }
INLINE void put(double *cell, vector x) { *(vector *)cell = x; }
#endif

/* The x86 intrinsic of that name for this width. */
#ifdef __x86_64__
#include <immintrin.h>
#if WIDTH == 8
#define X86(name) _mm512_##name
#elif WIDTH == 4
#define X86(name) _mm256_##name
#else
#define X86(name) _mm_##name
#endif
#endif

INLINE vector widen(floats x) {
#if defined(X86) && WIDTH > 2 /* GCC would convert each half on its own. */
  return X86(cvtps_pd)(x);
#else
  return __builtin_convertvector(x, vector);
#endif
}

/* Whether a comparison of vectors holds in every lane. */
INLINE bool everywhere(integers truths) {
#if defined(X86) && WIDTH == 8
  return _mm512_movepi64_mask((__m512i)truths) == 0xff;
#elif defined(X86)
  return X86(movemask_pd)((vector)truths) == (1 << WIDTH) - 1;
#else
  return truths[0] && truths[1];
#endif
}

/* A sum of squares is the cheapest way to notice NaN, infinity, or what float32 may not hold. */
INLINE bool is_tame(vector squares) { return everywhere((integers)(squares < 1e76)); }

#endif
