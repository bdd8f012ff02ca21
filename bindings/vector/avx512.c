/* The kernels and transfers for AVX-512. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma,avx512f,avx512dq,avx512vl")
#define WIDTH 8
#define KERNELS avx512_wide
#include "kernels.h"
#include "transfers.h"

extern kernel *const avx512_narrow[];
const struct instruction_set avx512 = {"avx512", WIDTH, avx512_wide, avx512_narrow, load, store};
#endif
