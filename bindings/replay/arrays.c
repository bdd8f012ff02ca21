#include "arrays.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Looks closely at signals that the transfer did not vouch for. */
static int64_t inspect_signal(struct visit *visit, const double *cells, int64_t count) {
  for (int64_t t = 0; t < count; t++) {
    for (int lane = 0; lane < visit->block.traces; lane++) {
      double size = fabs(cells[t * visit->block.lanes + lane]);
      if (!isfinite(size)) return visit->block.first * FAULTS + BAD_SIGNAL;
      if (size > visit->largest[lane]) visit->largest[lane] = size;
    }
  }
  return NO_FAULT;
}

int64_t fill_row(struct visit *visit, const struct row *row) {
  const struct request *request = visit->request;
  const struct block *block = &visit->block;
  double *cells = visit->memory + row->origin * block->lanes;
  int64_t count = steps_in(request, row->place.store), from = request->dropped;
  const veriltl_array *array;
  switch (row->place.store) {
  case LENGTH:
    for (int lane = 0; lane < block->lanes; lane++) cells[lane] = block->lengths[lane];
    return NO_FAULT;
  case SIGNALS: array = &request->signals[row->place.number]; break;
  case STAMPS: array = &request->extent.stamps; break;
  case WEIGHTS:
    array = request->weights;
    if (!wants_every_step(request)) from = 0;
    if (array) break;
    for (int64_t i = 0; i < row->high * block->lanes; i++) cells[i] = 1;
    return NO_FAULT;
  default:
    memset(cells + row->low * block->lanes, 0,
           (row->high - row->low) * block->lanes * sizeof *cells);
    return NO_FAULT;
  }
  if (count == 0) memset(cells, 0, block->lanes * sizeof *cells);
  if (count == 0 || visit->set->load(cells, array, block, from, count)) return NO_FAULT;
  return row->place.store == SIGNALS ? inspect_signal(visit, cells, count) : NO_FAULT;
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
static int64_t inspect_result(const struct visit *visit, const double *cells, int64_t count,
                              const veriltl_array *array, int kind) {
  for (int lane = 0; lane < visit->block.traces; lane++) {
    bool infinite = false, unfit = false;
    for (int64_t t = 0; t < count; t++) {
      double x = cells[t * visit->block.lanes + lane];
      if (isinf(x)) infinite = true;
      else unfit |= !isfinite(array->dtype == VERILTL_FLOAT32 ? (float)x : x);
    }
    if (unfit || (infinite && (kind == BAD_GRADIENT || !may_be_infinite(visit, lane))))
      return (visit->block.first + lane) * FAULTS + kind;
  }
  return NO_FAULT;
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

int64_t deliver_row(const struct visit *visit, const struct row *row) {
  const struct request *request = visit->request;
  const struct block *block = &visit->block;
  bool gradient = row->place.store == GRADIENTS, over_time = gradient || wants_every_step(request);
  if (over_time && request->extent.steps == 0) return NO_FAULT;
  veriltl_array array = gradient ? request->gradients[row->place.number] : *request->out;
  if (wants_every_node(request)) {
    array.address += row->place.number * array.batch_stride * size_of(&array);
    if (request->extent.batch > 1) array.batch_stride *= request->formula.node_count;
  }
  double *cells = visit->memory + row->origin * block->lanes;
  int64_t count = steps_in(request, row->place.store), from = over_time ? request->dropped : 0;
  if (over_time) {
    clear_steps(&array, block, 0, from);
    clear_steps(&array, block, from + count, request->extent.steps);
  }
  if (count == 0 || visit->set->store(cells, &array, block, from, count)) return NO_FAULT;
  /* Loss scaling sends huge weights on purpose, and looks for the overflow in the gradient. */
  if (gradient && request->weights) return NO_FAULT;
  return inspect_result(visit, cells, count, &array, gradient ? BAD_GRADIENT : BAD_SCORE);
}

static void report_signal(struct request *request, int64_t first) {
  for (int64_t trace = first; trace < min(first + MAX_LANES, request->extent.batch); trace++) {
    int64_t end = request->dropped + steps_used(request, trace);
    for (int64_t j = 0; j < request->formula.signal_count; j++) {
      for (int64_t step = request->dropped; step < end; step++) {
        double x = element(&request->signals[j], trace, step);
        if (isfinite(x)) continue;
        request->error = (veriltl_error){.signal = j, .trace = trace, .step = step};
        fail(request, VERILTL_NOT_FINITE,
             "signal %" PRId64 " is %s at step %" PRId64 " of trace %" PRId64, j,
             isnan(x) ? "NaN" : "infinite", step, trace);
        return;
      }
    }
  }
  fail(request, VERILTL_BAD_ARGUMENT, "a signal was written to during the call");
}

void report_fault(struct request *request, int64_t fault) {
  int64_t trace = fault / FAULTS, kind = fault % FAULTS;
  if (kind == BAD_SIGNAL) return report_signal(request, trace);
  bool narrow = kind == BAD_SCORE && request->out->dtype == VERILTL_FLOAT32;
  for (int64_t j = 0; kind == BAD_GRADIENT && j < request->formula.signal_count; j++)
    narrow |= request->gradients[j].address && request->gradients[j].dtype == VERILTL_FLOAT32;
  const char *score = request->style == VERILTL_ROBUSTNESS ? "robustness" : "loss";
  request->error.trace = trace;
  fail(request, VERILTL_OVERFLOW,
       "the %s of trace %" PRId64 " overflows %s: the signals or gamma are too extreme",
       kind == BAD_SCORE ? score : "gradient", trace, narrow ? "float32" : "float64");
}
