/* The kernels of avx512.c, for one lane. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma,avx512f,avx512dq,avx512vl")
#define WIDTH 2
#define ONE_LANE
#define KERNELS avx512_narrow
#include "kernels.h"
#endif
