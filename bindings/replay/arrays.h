/* The rows that stand for the caller's arrays, and the faults in their numbers. */
#ifndef VERILTL_ARRAYS_H
#define VERILTL_ARRAYS_H
#include "layout.h"

/* A block in progress. Cell t of a row is at (origin + t) * lanes in `memory`. */
struct visit {
  const struct request *request;
  const struct instruction_set *set;
  double *memory;
  struct block block;
  double largest[MAX_LANES]; /* each lane's largest signal, as far as any is huge */
};

/* A fault is a trace times FAULTS plus its kind, so the least is the first. */
enum { BAD_SIGNAL, BAD_SCORE, BAD_GRADIENT, FAULTS };
#define NO_FAULT INT64_MAX

int64_t fill_row(struct visit *visit, const struct row *row);
int64_t deliver_row(const struct visit *visit, const struct row *row);

/* Makes the request fail with a message that locates the fault. */
void report_fault(struct request *request, int64_t fault);

#endif
