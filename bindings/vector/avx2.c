/* The kernels and transfers for AVX2. */
#define WIDTH 4
#define KERNELS avx2_wide
#include "transfers.h"
#include "kernels.h"

extern kernel *const avx2_narrow[], *const avx2_paired[];
const struct instruction_set avx2 = {
    "avx2", WIDTH, avx2_narrow, avx2_wide, avx2_paired, load, store, inspect};
