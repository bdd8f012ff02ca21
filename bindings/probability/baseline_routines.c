/* The routines for any processor. */
#define WIDTH 2
#define RUNNER baseline_routines
#include "routines.h"
