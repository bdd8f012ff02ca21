/* The kernels of avx512.c, for two vectors of lanes, and their outlets. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma,avx512f,avx512dq,avx512vl")
#define WIDTH 8
#define PAIRED
#define KERNELS avx512_paired
#define OUTLETS avx512_outlets
#include "outlets.h"
#endif
