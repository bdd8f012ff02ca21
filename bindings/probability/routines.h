/* Makes RUNNER of the printed routines. It is `obey` of isabelle/probability/Tape.thy. */
#include "operations.h"
#include "tape.h"

/* The same operation without a loop, so that the compiler works out the logarithm of a constant. */
#define LOGARITHM(lane, a) log(a[lane])
#define op_ln(a) (vector){EACH_LANE(LOGARITHM, a)}

#define HALF(i) (cells[i / 2]->halves[i % 2] + lane)
#define GET(access, i) get(HALF(i))
#define PUT(access, i, x) put(HALF(i), x);
#define LET(n, expression) const vector v##n = expression;
#define KERNEL(number, uses, body)                                        \
  case number:                                                            \
    UNROLLED(int lane = 0; lane < TAPE_LANES; lane += WIDTH) { body }     \
    break;

void RUNNER(struct cell *frame, const struct command *command, const struct command *end) {
  for (; command < end; command++) {
    struct cell *cells[6];
    UNROLLED(int i = 0; i < 6; i++) cells[i] = frame + command->cells[i];
    switch (command->routine) {
#include "routines.inc"
    }
  }
}
