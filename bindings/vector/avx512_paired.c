/* The kernels of avx512.c, for two vectors of lanes, with their inlets and outlets. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma,avx512f,avx512dq,avx512vl")
#define WIDTH 8
#define PAIRED
#define KERNELS avx512_paired
#define INLETS avx512_inlets
#define OUTLETS avx512_outlets
#include "inlets.h"
#include "outlets.h"
#endif
