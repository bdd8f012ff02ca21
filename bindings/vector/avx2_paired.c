/* The kernels of avx2.c, for two vectors of lanes, with their inlets and outlets. */
#ifdef __x86_64__
#pragma GCC target("avx2,fma")
#define WIDTH 4
#define PAIRED
#define KERNELS avx2_paired
#define INLETS avx2_inlets
#define OUTLETS avx2_outlets
#include "inlets.h"
#include "outlets.h"
#endif
