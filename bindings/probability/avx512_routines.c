/* The routines for AVX-512. */
#define WIDTH 8
#define RUNNER avx512_routines
#include "routines.h"
