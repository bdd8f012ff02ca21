/* The kernels of avx2.c, for two vectors of lanes. */
#define WIDTH 4
#define PAIRED
#define KERNELS avx2_paired
#include "kernels.h"
