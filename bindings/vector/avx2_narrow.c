/* The kernels of avx2.c, for one lane. */
#define WIDTH 2
#define ONE_LANE
#define KERNELS avx2_narrow
#include "kernels.h"
