/* The kernels and transfers for any processor. */
#define WIDTH 2
#define KERNELS baseline_wide
#include "transfers.h"
#include "kernels.h"

extern kernel *const baseline_narrow[];
const struct instruction_set baseline = {
    "baseline", WIDTH, baseline_narrow, baseline_wide, NULL, load, store, inspect};
