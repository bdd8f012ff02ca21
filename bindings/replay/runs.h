/* Runs one call on one block, through whichever of its kernel's loops suits. */
#ifndef VERILTL_RUNS_H
#define VERILTL_RUNS_H
#include "arrays.h"

void run_call(const struct visit *visit, const struct call *call, const struct operand *operands,
              struct hint hint);

/* Where it can, the call's inlet fills the signal's row and runs the call. It gives any fault. */
bool can_take_in(const struct visit *visit, const struct call *call, const struct row *row);
int64_t take_in(struct visit *visit, const struct call *call, const struct operand *operands,
                const struct row *row);

/* Whether the call's outlet has made the gradient of a whole block. */
bool relay(const struct visit *visit, const struct call *call, const struct operand *operands,
           const struct row *row, struct hint hint);

#endif
