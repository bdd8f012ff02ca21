/* The export's one primitive in C: exp of each element of a float array, in place.
 *
 * glibc has an exp for four doubles at once in libmvec, within 4 ulp. It is looked up when the
 * library loads, and not linked, so that libm alone is enough to run. */

#include <caml/mlvalues.h>
#include <math.h>
#include <stddef.h>

/* Below this, exp rounds to 0, and the C library takes a slow path to find that out. */
#define UNDERFLOW_AT (-746.0)

#if defined(__x86_64__) && defined(__GLIBC__)
#include <dlfcn.h>
#include <immintrin.h>

static void *vector_exp;

__attribute__((constructor)) static void find_vector_exp(void) {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return;
  void *libmvec = dlopen("libmvec.so.1", RTLD_NOW | RTLD_LOCAL);
  if (libmvec) vector_exp = dlsym(libmvec, "_ZGVdN4v_exp");
}

/* Does whole groups of four, and returns how many elements that was. */
__attribute__((target("avx2"))) static size_t by_fours(double *row, size_t length) {
  __m256d (*exp4)(__m256d) = vector_exp;
  size_t done = 0;
  for (; done + 4 <= length; done += 4) {
    __m256d x = _mm256_loadu_pd(row + done);
    __m256d zero = _mm256_cmp_pd(x, _mm256_set1_pd(UNDERFLOW_AT), _CMP_LT_OQ);
    _mm256_storeu_pd(row + done, _mm256_andnot_pd(zero, exp4(_mm256_andnot_pd(zero, x))));
  }
  return done;
}
#else
static void *const vector_exp = NULL;

static size_t by_fours(double *row, size_t length) { return 0; }
#endif

value exp_row(value array) {
  double *row = (double *)array;
  size_t length = Wosize_val(array) / Double_wosize;
  for (size_t i = vector_exp ? by_fours(row, length) : 0; i < length; i++)
    row[i] = row[i] < UNDERFLOW_AT ? 0 : exp(row[i]);
  return Val_unit;
}
