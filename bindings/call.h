/* What the files of the shim share. Nothing here is exported. */
#ifndef VERILTL_CALL_H
#define VERILTL_CALL_H
#include <stdbool.h>

#include "veriltl.h"

/* In the order of the constructors of Call.task. */
enum task { EVAL, EVAL_ROWS, LOSS, LOSS_ROWS, GRADIENT, BOUNDS };

struct call {
  enum task task;
  veriltl_formula formula;
  const veriltl_array *signals, *gradients, *out;
  veriltl_extent extent;
  bool bump;
  double past_end, gamma;
  double *bounds;
  int64_t longest; /* the most steps that any trace uses */
  int status;
  veriltl_error error;
};

/* Records why the call failed, and returns false. */
bool fail(struct call *call, int status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Checks all but the formula's nodes and numbers, which encoding.ml checks, and sets `longest`. */
bool check_call(struct call *call);

/* Runs a checked call in OCaml, which reaches it through `current` while the lock is held. */
void run_call(struct call *call);
extern struct call *current;

/* Sets aside the memory that lets a collection finish when the rest has run out. */
bool hold_reserve(void);
bool can_map(uint64_t bytes);

#endif
