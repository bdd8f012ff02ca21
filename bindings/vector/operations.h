/* One function for each operation of isabelle/engine/Machine.thy. This is all the arithmetic that
 * is written by hand. It is compiled without contraction, so only `multiply_add` is ever fused. */
#ifndef VERILTL_OPERATIONS_H
#define VERILTL_OPERATIONS_H
#include <math.h>

#include "vector.h"

INLINE vector op_zero(void) { return splat(0); }
INLINE vector op_one(void) { return splat(1); }
INLINE vector op_add(vector a, vector b) { return a + b; }
INLINE vector op_sub(vector a, vector b) { return a - b; }
INLINE vector op_mul(vector a, vector b) { return a * b; }
INLINE vector op_div(vector a, vector b) { return a / b; }

#if defined(X86) && defined(__AVX512F__)
#define IF(a, is, predicate, b, c, d) X86(mask_blend_pd)(X86(cmp_pd_mask)(a, b, predicate), d, c)
#elif defined(X86) && defined(__AVX2__) && WIDTH == 2
/* The compiler's own choice, a blend of integers, would add to the wait at each step of a scan. */
#define IF(a, is, predicate, b, c, d) X86(blendv_pd)(d, c, X86(cmp_pd)(a, b, predicate))
#else
#define IF(a, is, predicate, b, c, d) (vector)(((a is b) & (integers)c) | (~(a is b) & (integers)d))
#endif

INLINE vector op_if_less(vector a, vector b, vector c, vector d) {
  return IF(a, <, _CMP_LT_OQ, b, c, d);
}

INLINE vector op_if_equal(vector a, vector b, vector c, vector d) {
  return IF(a, ==, _CMP_EQ_OQ, b, c, d);
}

/* Both give b if either is NaN. */
#ifdef X86
INLINE vector op_greater(vector a, vector b) { return X86(max_pd)(a, b); }
INLINE vector lesser(vector a, vector b) { return X86(min_pd)(a, b); }
#else
INLINE vector op_greater(vector a, vector b) { return op_if_less(b, a, a, b); }
INLINE vector lesser(vector a, vector b) { return op_if_less(a, b, a, b); }
#endif

#if defined(X86) && defined(__AVX2__)
INLINE vector multiply_add(vector a, vector b, vector c) { return X86(fmadd_pd)(a, b, c); }
INLINE vector op_floor(vector a) { return X86(floor_pd)(a); }
#else
INLINE vector multiply_add(vector a, vector b, vector c) { return a * b + c; }

/* From 2^52 on every double is whole, so adding that and taking it away rounds. */
INLINE vector op_floor(vector a) {
  bits sign = (bits)a & UINT64_C(1) << 63;
  vector size = (vector)((bits)a ^ sign), whole = splat(0x1p52);
  vector nearest = (vector)((bits)op_if_less(size, whole, size + whole - whole, size) | sign);
  return op_if_less(a, nearest, nearest - 1, nearest);
}
#endif

/* An infinity leaves NaN, which becomes 0. */
INLINE vector op_fraction(vector a) { return op_greater(a - op_floor(a), op_zero()); }

/* m * 2^(k - top) if k < top, and else m. Without AVX-512 the factor is built from its bits: the
 * NaN of equal infinities gives 1, and a factor below 2^-1022 is 0. */
INLINE vector op_scale(vector m, vector k, vector top) {
#if defined(X86) && defined(__AVX512F__)
  return X86(mask_scalef_pd)(m, X86(cmp_pd_mask)(k, top, _CMP_LT_OQ), m, k - top);
#else
  vector power = op_greater(lesser(k - top, op_zero()), splat(-1023));
  return m * (vector)((bits)(power + (0x1p52 + 1023)) << 52);
#endif
}

/* 1 + x p(x), where p is the Chebyshev fit of degree 10 to (2^x - 1) / x on [0, 1]. Its even and
 * odd powers are summed side by side. */
INLINE vector op_exp2(vector x) {
  static const double terms[][2] = {
      {1, 0x1.62e42fefa39efp-1},
      {0x1.ebfbdff82c4ffp-3, 0x1.c6b08d704fa4fp-5},
      {0x1.3b2ab6fa48563p-7, 0x1.5d87fecf83f7bp-10},
      {0x1.4309065c8357ap-13, 0x1.ffce434c232f0p-17},
      {0x1.629e703ac7f08p-20, 0x1.b7a2459dca29cp-24},
      {0x1.c7ea67ee59ebfp-28, 0x1.509edf2ecfdf8p-31}};
  vector x2 = x * x, even = splat(terms[5][0]), odd = splat(terms[5][1]);
  UNROLLED(int i = 4; i >= 0; i--) {
    even = multiply_add(even, x2, splat(terms[i][0]));
    odd = multiply_add(odd, x2, splat(terms[i][1]));
  }
  return multiply_add(odd, x, even);
}

INLINE vector line(vector x, double c0, double c1) { return multiply_add(x, splat(c1), splat(c0)); }

/* With x = 2^e (1 + f) for 1 + f within a factor sqrt 2 of 1, and s = f / (2 + f), ln(1 + f) is
 * 2 atanh s = f - s (f - s^2 p(s^2)). p is a Chebyshev fit of degree 6.
 * NaN and infinity give NaN. */
INLINE vector op_log2(vector x) {
  const uint64_t root_half = 0x3fe6a09e667f3bcd, one = 0x3ff0000000000000;
  vector least = splat(0x1p-1022);
  bits shifted = (bits)op_if_less(x, least, x * 0x1p54, x) + (one - root_half);
  vector bias = op_if_less(x, least, splat(0x1p52 + 1023 + 54), splat(0x1p52 + 1023));
  vector e = (vector)(shifted >> 52 | (bits)splat(0x1p52)) - bias + (x - x);
  vector f = (vector)((shifted << 12 >> 12) + root_half) - 1, s = f / (2 + f), z = s * s;
  vector p = line(z, 0x1.39fdcceb4bb45p-3, 0x1.2b5f68a50d903p-3), z2 = z * z;
  p = multiply_add(p, z2, line(z, 0x1.c71c62d5e53e0p-3, 0x1.7462b91b8df65p-3));
  p = multiply_add(p, z2, line(z, 0x1.9999999995273p-2, 0x1.2492492dfd86cp-2));
  p = multiply_add(p, z, splat(0x1.5555555555558p-1));
  vector ln = multiply_add(s, multiply_add(z, p, -f), f);
  return multiply_add(ln, splat(0x1.71547652b82fep0), e);
}

/* The rest serve the arithmetic inside comparisons. Most are the C library's, lane by lane. */
#define BY_LANE(call)                                        \
  vector y = op_zero();                                      \
  for (int lane = 0; lane < LANES; lane++) y[lane] = (call); \
  return LANES == 1 ? splat(y[0]) : y;

INLINE vector op_pow(vector a, vector b) { BY_LANE(pow(a[lane], b[lane])) }
INLINE vector op_exp(vector a) { BY_LANE(exp(a[lane])) }
INLINE vector op_ln(vector a) { BY_LANE(log(a[lane])) }
INLINE vector op_sin(vector a) { BY_LANE(sin(a[lane])) }
INLINE vector op_cos(vector a) { BY_LANE(cos(a[lane])) }
INLINE vector op_tanh(vector a) { BY_LANE(tanh(a[lane])) }
INLINE vector op_float32(vector a) { return widen(__builtin_convertvector(a, floats)); }

#ifdef X86
INLINE vector op_sqrt(vector a) { return X86(sqrt_pd)(a); }
#else
INLINE vector op_sqrt(vector a) { BY_LANE(sqrt(a[lane])) }
#endif

/* Where the squares would overflow or underflow, both sides are first scaled by a power of two. */
INLINE vector op_hypot(vector a, vector b) {
  vector squares = a * a + b * b, small = splat(0x1p-900), large = splat(0x1p900);
  if (__builtin_expect(everywhere((integers)((small < squares) & (squares < large))), 1))
    return op_sqrt(squares);
  vector up = op_if_less(squares, large, op_one(), splat(0x1p-600));
  up = op_if_less(small, squares, up, splat(0x1p600));
  return op_sqrt((a * up) * (a * up) + (b * up) * (b * up)) / up;
}

#endif
