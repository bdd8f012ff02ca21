/* The kernels of avx512.c, for two vectors of lanes. */
#define WIDTH 8
#define PAIRED
#define KERNELS avx512_paired
#include "kernels.h"
