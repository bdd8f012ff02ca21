/* The kernels of avx512.c, for one lane. */
#define WIDTH 2
#define ONE_LANE
#define KERNELS avx512_narrow
#include "kernels.h"
