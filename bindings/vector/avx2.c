/* The kernels and transfers for AVX2. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma")
#define WIDTH 4
#define KERNELS avx2_wide
#include "transfers.h"
#include "kernels.h"

extern kernel *const avx2_narrow[], *const avx2_paired[];
extern inlet *const avx2_inlets[];
extern outlet *const avx2_outlets[];
const struct instruction_set avx2 = {
    "avx2", WIDTH, avx2_narrow, avx2_wide, avx2_paired, avx2_inlets, avx2_outlets, load, store};
#endif
