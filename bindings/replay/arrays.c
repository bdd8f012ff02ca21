#include "arrays.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "gaps.h"

/* Looks closely at a signal or a term that the transfer did not vouch for. */
static bool check_signal(struct visit *visit, const struct row *row, int64_t count) {
  for (int lane = 0; lane < visit->block.traces; lane++) {
    for (int64_t t = 0; t < count && t < visit->block.lengths[lane]; t++) {
      double x = cells_in(visit, row)[t * visit->block.lanes + lane];
      if (!isfinite(x)) return found(visit, row, t, x);
      visit->largest[lane] = fmax(visit->largest[lane], fabs(x));
    }
  }
  return true;
}

/* One element of an array, as an array of its own. */
static inline veriltl_array element_of(veriltl_array array, int64_t element) {
  const int64_t *offsets = (const int64_t *)array.element_offsets;
  array.address += (offsets ? offsets[element] : element) * size_of(&array);
  return array;
}

/* The view of a signal or its gradient, and the step at which cell 0 lies in it. */
static inline veriltl_array signal_in(const struct request *request, const veriltl_array *arrays,
                                      int64_t number, int64_t *from) {
  veriltl_signal signal = request->formula.signals[number];
  if (request->formula.inputs[signal.array].constant) *from = 0;
  return element_of(arrays[signal.array], signal.element);
}

static bool fill_signal(struct visit *visit, const struct row *row, int64_t count) {
  const struct request *request = visit->request;
  struct row own = *row;
  own.number = callers_signal(request, row->number);
  int64_t from = request->dropped;
  veriltl_array array = signal_in(request, request->arrays, own.number, &from);
  bool tame = visit->set->load(cells_in(visit, row), &array, &visit->block, from, count);
  if (!tame && visit->attempt == NO_TRY && !check_signal(visit, &own, count)) return false;
  if (request->for_tries) mark_row(visit, row, own.number, count, tame);
  return true;
}

/* The outputs or weights of one root or node. A table of offsets is that of the first. */
static veriltl_array rows_for(const struct request *request, veriltl_array array, int64_t number) {
  array.address += number * array.batch_stride * size_of(&array);
  if (request->extent.batch > 1) array.batch_stride *= results_each(request);
  return array;
}

bool fill_row(struct visit *visit, const struct row *row) {
  const struct request *request = visit->request;
  const struct block *block = &visit->block;
  double *cells = cells_in(visit, row);
  int64_t count = row->count, from = request->dropped;
  veriltl_array array;
  switch (row->store) {
  case LENGTH:
    for (int lane = 0; lane < block->lanes; lane++) cells[lane] = block->lengths[lane];
    return true;
  case SIGNALS:
    if (request->for_tries && row->number < FLAGS) return fill_flag(visit, row, count), true;
    if (count) return fill_signal(visit, row, count);
    break;
  case STAMPS: array = request->extent.stamps; break;
  case WEIGHTS:
    if (!request->weights) {
      for (int64_t i = 0; i < max(count, 1) * block->lanes; i++) cells[i] = 1;
      return true;
    }
    array = rows_for(request, *request->weights, row->number);
    if (!wants_every_step(request)) from = 0;
    break;
  default:
    memset(cells + row->low * block->lanes, 0,
           (row->high - row->low) * block->lanes * sizeof *cells);
    return true;
  }
  if (count == 0) memset(cells, 0, block->lanes * sizeof *cells);
  else visit->set->load(cells, &array, block, from, count);
  return true;
}

bool inspect_row(struct visit *visit, const struct row *row) {
  int64_t count = visit->request->longest - visit->request->dropped;
  return visit->set->inspect(cells_in(visit, row), &visit->block, count) ||
         check_signal(visit, row, count);
}

/* A signed score is rightly infinite where no comparison decides it. That cannot be told from an
 * overflow if the difference of two operands, over gamma ln 2, may itself be past every double. */
static bool may_be_infinite(const struct visit *visit, int lane) {
  const struct request *request = visit->request;
  if (request->style < VERILTL_SIGNED) return false;
  double largest = fmax(visit->largest[lane], request->largest_number);
  return isfinite(2 * largest / (request->gamma > 0 ? fmin(1, request->gamma * M_LN2) : 1));
}

/* Looks closely at results that the transfer did not vouch for. */
static bool check_result(struct visit *visit, const struct row *row, int64_t count, int dtype) {
  for (int lane = 0; lane < visit->block.traces; lane++) {
    for (int64_t t = 0; t < count; t++) {
      double x = cells_in(visit, row)[t * visit->block.lanes + lane];
      bool fits = isinf(x) ? row->store == OUTPUTS && may_be_infinite(visit, lane)
                           : isfinite(dtype == VERILTL_FLOAT32 ? (float)x : x);
      bool open = isnan(x) && visit->marked[lane] && wants_every_node(visit->request);
      if (!fits && !open) return found(visit, row, t, x);
    }
  }
  return true;
}

static void clear_steps(const veriltl_array *array, const struct block *block, int64_t from,
                        int64_t to) {
  int size = size_of(array);
  for (int64_t trace = block->first; from < to && trace < block->first + block->traces; trace++) {
    char *start = (char *)array->address + trace * array->batch_stride * size;
    if (array->time_stride == 1) memset(start + from * size, 0, (to - from) * size);
    else for (int64_t t = from; t < to; t++) memset(start + t * array->time_stride * size, 0, size);
  }
}

bool deliver_row(struct visit *visit, const struct row *row) {
  const struct request *request = visit->request;
  const struct block *block = &visit->block;
  bool gradient = row->store == GRADIENTS, over_time = gradient || wants_every_step(request);
  int64_t number = gradient                    ? callers_signal(request, row->number)
                   : wants_every_node(request) ? callers_node(request, row->number)
                                               : row->number;
  if (number < 0 || (over_time && request->extent.steps == 0)) return true;
  int64_t count = row->count;
  int64_t from = over_time ? request->dropped : 0;
  veriltl_array array = gradient ? signal_in(request, request->gradients, number, &from)
                                 : rows_for(request, *request->out, number);
  if (!gradient && visit->attempt == FEARFUL && !compare_tries(visit, row, &array, from, count))
    return false;
  if (over_time && !gradient) {
    clear_steps(&array, block, 0, from);
    clear_steps(&array, block, from + count, request->extent.steps);
  }
  if (count == 0 || visit->set->store(cells_in(visit, row), &array, block, from, count))
    return true;
  if (visit->attempt == HOPEFUL) return true;
  /* Loss scaling sends huge weights on purpose, and looks for the overflow in the gradient. */
  struct row own = *row;
  own.number = number;
  return (gradient && request->weights) || check_result(visit, &own, count, array.dtype);
}

int64_t gradient_bytes(const struct request *request, int64_t array) {
  if (!is_trained(request, array)) return 0;
  veriltl_input input = request->formula.inputs[array];
  int64_t steps = input.constant ? 1 : request->extent.steps;
  return steps * input.elements * size_of(&request->gradients[array]);
}

/* What may be done about a gap that a score depends on. Front ends keep what follows the ";". */
static const char *advice_on(const struct request *request, struct fault fault) {
  if (!fault.undecided || !isnan(fault.value) || request->task == EVAL) return "";
  if (request->style < VERILTL_SIGNED && request->gamma > 0)
    return "; a smooth loss depends on it even where a condition rules it out: use robustness, "
           "and name the condition's signals in given=";
  return "; if a condition rules it out, name the condition's signals in given=";
}

void report_fault(struct request *request, struct fault fault, int64_t trace) {
  const veriltl_formula *formula = &request->formula;
  int64_t number = fault.row.number;
  if (fault.row.store == SIGNALS && number < formula->signal_count + formula->term_count) {
    bool term = number >= formula->signal_count;
    request->error = (veriltl_error){number, trace, fault.step, fault.value, ""};
    fail(request, VERILTL_NOT_FINITE,
         "%s %" PRId64 " is %s at step %" PRId64 " of trace %" PRId64 "%s",
         term ? "term" : "signal", term ? number - formula->signal_count : number,
         isnan(fault.value) ? "NaN" : "infinite", fault.step, trace, advice_on(request, fault));
    return;
  }
  bool gradient = fault.row.store == GRADIENTS;
  const veriltl_array *array =
      gradient ? &request->gradients[formula->signals[number].array] : request->out;
  const char *score = request->style == VERILTL_ROBUSTNESS ? "robustness" : "loss";
  request->error.trace = trace;
  fail(request, VERILTL_OVERFLOW,
       "the %s of trace %" PRId64 " overflows %s: the signals or gamma are too extreme",
       gradient ? "gradient" : score, trace,
       array->dtype == VERILTL_FLOAT32 ? "float32" : "float64");
}
