/* One thread's run of a script on one block of traces. */
#ifndef VERILTL_VISIT_H
#define VERILTL_VISIT_H
#include "memory.h"
#include "request.h"

/* A number that is not finite, or does not fit its array, or a result that a gap leaves open. */
struct fault { struct row row; int64_t step; double value; bool undecided; };

/* Without a try, a signal that is not finite is a fault. The hopeful try only leaves its results in
 * the output, where the fearful one compares its own with them. */
enum attempt { NO_TRY, HOPEFUL, FEARFUL };

/* Cell t of a row is at (origin + t) * lanes in `memory`. */
struct visit {
  const struct request *request;
  const struct instruction_set *set;
  struct arena *arena;
  double *memory;
  bool sparse; /* whether the script leaves some of a gradient unwritten */
  struct block block;
  double largest[MAX_LANES]; /* each lane's largest signal, as far as any is huge */
  struct fault fault;
  enum attempt attempt;
  bool marked[MAX_LANES]; /* whether a try has met a signal that is not finite in that lane */
  struct inquiry *inquiry;
};

/* Takes an arena for blocks of `lanes` lanes, which the caller returns. False if there is none. */
bool begin_visit(struct visit *visit, const struct request *request,
                 const struct instruction_set *set, int64_t lanes);

/* Runs some traces from `first` on, and tells whether they are free of faults. */
bool run_block(struct visit *visit, int64_t first, int64_t traces, int64_t lanes);

static inline double *cells_in(const struct visit *visit, const struct row *row) {
  return visit->memory + row->origin * visit->block.lanes;
}

/* Records a fault at cell t, and returns false. */
static inline bool found(struct visit *visit, const struct row *row, int64_t t, double value) {
  visit->fault = (struct fault){*row, visit->request->dropped + t, value, false};
  return false;
}

#endif
