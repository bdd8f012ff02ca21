/* The routines for AVX2. */
#define WIDTH 4
#define RUNNER avx2_routines
#include "routines.h"
