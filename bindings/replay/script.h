/* The steps of isabelle/layout/Replay.thy, as ocaml/script.ml writes them down. */
#ifndef VERILTL_SCRIPT_H
#define VERILTL_SCRIPT_H
#include "sets.h"

/* The first constructors of Verified.store, in their order, which request.ml checks. Any other row
 * that is filled starts as zeros. */
enum store { SIGNALS, STAMPS, LENGTH, WEIGHTS, OUTPUTS, GRADIENTS };

/* A slot has the cells from origin + low up to origin + high, and a row that starts as zeros
 * needs those cleared. `count` is what cells_of gives. */
struct row { int32_t store, number, origin, low, high, count; };

struct run { int32_t kernel, first_operand, repeats, downward, together; };

/* The padding keeps the constants aligned, after any number of steps. */
struct step {
  int32_t kind;
  union { struct row row; struct run run; int32_t padded[7]; };
};

enum { FILL, RUN, INSPECT, DELIVER };

/* The steps are followed by the operands of their runs, and then by the constants. */
struct script {
  int64_t step_count, operand_count, constant_count;
  int64_t cells;     /* in all the slots together */
  int64_t work;      /* about how many cells the steps visit */
  int64_t gradients; /* how many of them deliver a gradient */
  struct step steps[];
};

static inline const struct operand *operands_of(const struct script *script) {
  return (const struct operand *)(script->steps + script->step_count);
}

static inline const double *constants_of(const struct script *script) {
  return (const double *)(operands_of(script) + script->operand_count);
}

#endif
