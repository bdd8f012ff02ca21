/* The kernels and transfers for AVX-512. */
#define WIDTH 8
#define KERNELS avx512_wide
#include "transfers.h"
#include "kernels.h"

extern kernel *const avx512_narrow[], *const avx512_paired[];
const struct instruction_set avx512 = {
    "avx512", WIDTH, avx512_narrow, avx512_wide, avx512_paired, load, store, inspect};
