/* The kernels and transfers for AVX-512. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma,avx512f,avx512dq,avx512vl")
#define WIDTH 8
#define KERNELS avx512_wide
#include "transfers.h"
#include "kernels.h"

extern kernel *const avx512_narrow[], *const avx512_paired[];
extern inlet *const avx512_inlets[];
extern outlet *const avx512_outlets[];
const struct instruction_set avx512 = {
    "avx512", WIDTH, avx512_narrow, avx512_wide, avx512_paired, avx512_inlets, avx512_outlets,
    load, store};
#endif
