/* The kernels of baseline.c, for one lane. */
#define WIDTH 2
#define ONE_LANE
#define KERNELS baseline_narrow
#include "kernels.h"
