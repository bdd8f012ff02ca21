/* A tape of isabelle/probability/Tape.thy, as ocaml/probability.ml writes it down. */
#ifndef VERILTL_TAPE_H
#define VERILTL_TAPE_H
#include "request.h"
#include "veriltl_probability.h"

enum { TAPE_LANES = 8 };

/* A register's pair of numbers, for each trace of a block. */
struct cell { double halves[2][TAPE_LANES]; };

/* The cells are positions in the frame: of the result, and then of the sources. */
struct command { int32_t routine, cells[6]; };

enum phase { START, FORWARD, END, BACKWARD };

/* A frame has at most `cells` cells, and begins with these:
 *
 *   START     the `carried` cells that a step forward takes from the one before
 *   FORWARD   those, then the caller's `numbers`, and from `stride` on those for the next step
 *   END       the carried cells, the `returned` ones that a step back takes, and the result
 *   BACKWARD  all of FORWARD, the returned cells, those for the next step back, and the slopes
 *
 * The commands of a phase are those from first[phase] up to first[phase + 1]. */
struct tape {
  int32_t carried, returned, numbers, stride, cells, first[5];
  struct command commands[];
};

/* The subject of a request for a probability. */
struct question {
  const veriltl_variable *variables;
  bool logarithm;
  struct tape *tape;
};

typedef void runner(struct cell *frame, const struct command *first, const struct command *end);
runner avx512_routines, avx2_routines, baseline_routines;

/* Runs the question's tape on every trace. */
void play(struct request *request);

#endif
