/* What a caller asked for, as the rest of the bindings see it. */
#ifndef VERILTL_REQUEST_H
#define VERILTL_REQUEST_H
#include <stdbool.h>

#include "script.h"

/* In the order of the constructors of Request.task. Those from BOUNDS on need no script. */
enum task { EVAL, EVAL_ROWS, LOSS, LOSS_ROWS, GRADIENT, BOUNDS, ROUNDING };

struct request {
  enum task task;
  veriltl_formula formula;
  veriltl_extent extent;
  const veriltl_array *arrays, *gradients, *weights, *out;
  int style;
  double past_end, gamma, magnitude;
  double *bounds;
  double largest_number; /* in magnitude, and only for a signed score */
  int64_t roots;   /* how many results a trace has, unless every node's is wanted */
  int64_t longest; /* at least the length of the longest trace */
  int64_t dropped; /* how many steps at the start of each trace are not used */
  bool for_tries;  /* whether the script is for the formula of isabelle/gaps/Tries.thy */
  struct script *script;
  void *subject; /* all else that a service other than "score" is asked about */
  int status;
  veriltl_error error;
};

/* Records why the request failed, and returns false. */
bool fail(struct request *request, int status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

bool fail_for_memory(struct request *request);

/* Checks the counts of the formula's parts, and that its signals are elements of its arrays. */
bool check_formula(struct request *request);

/* Checks all but what OCaml checks, which is the formula and the stamps, and sets `longest`. */
bool check_request(struct request *request);

static inline int64_t min(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t max(int64_t a, int64_t b) { return a < b ? b : a; }

static inline bool wants_every_node(const struct request *request) {
  return request->task == EVAL_ROWS || request->task == LOSS_ROWS;
}

static inline int64_t results_each(const struct request *request) {
  return wants_every_node(request) ? request->formula.node_count : request->roots;
}

static inline bool wants_every_step(const struct request *request) {
  return request->extent.every_step || wants_every_node(request);
}

/* Clamped, because another thread may have written to the lengths since they were checked. */
static inline int64_t steps_used(const struct request *request, int64_t trace) {
  const int64_t *lengths = (const int64_t *)request->extent.lengths;
  int64_t length = lengths ? min(lengths[trace], request->longest) : request->longest;
  return max(length, request->dropped) - request->dropped;
}

static inline bool has_executed(const struct request *request) {
  return request->extent.executed || request->extent.executed_each;
}

/* Counted, like the steps used, from the first that is not dropped. */
static inline int64_t steps_executed(const struct request *request, int64_t trace) {
  const int64_t *each = (const int64_t *)request->extent.executed_each;
  return max(each ? each[trace] : request->extent.executed, request->dropped) - request->dropped;
}

/* The formula for the tries has two flags for its first signals, then three parts for each of the
 * caller's, and ten nodes for each node. FAR is the largest margin that a loss tries in a gap. */
enum { HOPE, EXECUTED, FLAGS };
enum { STAND_IN, OVER, UNDER, PARTS };
enum { NODES_EACH = 10 };
#define FAR 1e50

/* The signal that one of the script's stands for. A flag or a term is past the caller's last. */
static inline int64_t callers_signal(const struct request *request, int64_t number) {
  if (!request->for_tries) return number;
  return number < FLAGS ? request->formula.signal_count : (number - FLAGS) / PARTS;
}

/* The node that one of the script's stands for, or -1. */
static inline int64_t callers_node(const struct request *request, int64_t number) {
  if (!request->for_tries) return number;
  return number % NODES_EACH == NODES_EACH - 1 ? number / NODES_EACH : -1;
}

static inline int size_of(const veriltl_array *array) {
  return array->dtype == VERILTL_FLOAT64 ? 8 : array->dtype == VERILTL_FLOAT32 ? 4 : 1;
}

static inline bool is_trained(const struct request *request, int64_t array) {
  return request->gradients && request->gradients[array].address;
}

/* How many cells of a row stand for steps of the caller's arrays. */
int64_t cells_of(const struct request *request, enum store store, int64_t number);

#endif
