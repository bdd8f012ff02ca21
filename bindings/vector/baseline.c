/* The kernels and transfers for any processor. */
#define WIDTH 2
#define KERNELS baseline_wide
#include "kernels.h"
#include "transfers.h"

extern kernel *const baseline_narrow[];
const struct instruction_set baseline = {"baseline", WIDTH, baseline_wide, baseline_narrow, load, store};
