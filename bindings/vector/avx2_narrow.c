/* The kernels of avx2.c, for one lane. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma")
#define WIDTH 2
#define ONE_LANE
#define KERNELS avx2_narrow
#include "kernels.h"
#endif
