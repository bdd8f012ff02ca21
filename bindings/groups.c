#include <fenv.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "allocations.h"
#include "roots.h"
#include "veriltl_groups.h"

struct batch {
  veriltl_formula formula; /* with the ends of the group that is being run */
  const veriltl_formula *written;
  const veriltl_array *arrays;
  veriltl_extent extent;
  const veriltl_clock *clock;
  const veriltl_task *task;
  veriltl_error *error;
  const int64_t *lengths;
  bool shares_times;
  double *elapsed, *numbers;
  double *ends; /* the formula's, as stamps.h has them: distinct and in order */
  int64_t end_count;
  veriltl_leeway *leeways; /* of each end, for each row of times */
  int64_t *measured;       /* one more than the length that a row's leeways are for, or 0 */
  struct allocations kept, passing; /* for the whole batch, and for one group */
};

static int submit(const veriltl_formula *formula, const veriltl_array *arrays,
                  const veriltl_extent *extent, const veriltl_task *task, veriltl_error *error) {
  const veriltl_array *out = &task->out;
  int style = task->style;
  double past_end = task->past_end, gamma = task->gamma, *bounds = (double *)out->address;
  switch (task->entry) {
  case VERILTL_EVAL: return veriltl_eval(formula, arrays, extent, out, error);
  case VERILTL_EVAL_ROWS: return veriltl_eval_rows(formula, arrays, extent, out, error);
  case VERILTL_LOSS:
    return veriltl_loss(formula, arrays, extent, style, past_end, gamma, out, error);
  case VERILTL_LOSS_ROWS:
    return veriltl_loss_rows(formula, arrays, extent, style, past_end, gamma, out, error);
  case VERILTL_GRADIENT:
    return veriltl_gradient(formula, arrays, extent, style, past_end, gamma, out, task->gradients,
                            &task->weights, error);
  case VERILTL_BOUNDS: return veriltl_bounds(formula, extent, style, bounds, error);
  default: return veriltl_rounding(formula, extent, style, gamma, task->magnitude, bounds, error);
  }
}

static int out_of_memory(veriltl_error *error) {
  snprintf(error->message, sizeof error->message, "out of memory: try a smaller batch");
  return VERILTL_NO_MEMORY;
}

static bool has_rows(const veriltl_task *task) {
  return task->entry == VERILTL_EVAL_ROWS || task->entry == VERILTL_LOSS_ROWS;
}

static int64_t length_of(const struct batch *batch, int64_t trace) {
  return batch->lengths ? batch->lengths[trace] : batch->extent.steps;
}

static int64_t start_of(const struct batch *batch, int64_t trace) {
  if (batch->extent.start >= 0) return batch->extent.start;
  int64_t start = length_of(batch, trace) + batch->extent.start;
  if (start >= 0) return start;
  return batch->extent.every_step || has_rows(batch->task) ? 0 : batch->extent.steps;
}

/* The ends of the windows, and the shifts. */

typedef void visitor(struct batch *batch, int64_t number, double sign, const double *moved);

static void visit_end(struct batch *batch, visitor *visit, int64_t number, double sign,
                      const double *moved) {
  const veriltl_formula *formula = batch->written;
  /* The library refuses a formula that fails this test. */
  if (0 <= number && number < formula->number_count && isfinite(formula->numbers[number]))
    visit(batch, number, sign, moved);
}

static void visit_ends(struct batch *batch, visitor *visit, const double *moved) {
  const veriltl_formula *formula = batch->written;
  for (int64_t n = 0; n < formula->node_count; n++) {
    const veriltl_node *node = &formula->nodes[n];
    if (node->window == VERILTL_TIMES) visit_end(batch, visit, node->last, 1, moved);
    if (node->window == VERILTL_TIMES || node->window == VERILTL_TIMES_FROM)
      visit_end(batch, visit, node->first, -1, moved);
  }
  for (int64_t k = 0; k < formula->term_count; k++)
    if (formula->terms[k].function == VERILTL_SHIFT)
      visit_end(batch, visit, formula->terms[k].y, 1, moved);
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void list_end(struct batch *batch, int64_t number, double sign, const double *unused) {
  (void)unused;
  double end = sign * batch->written->numbers[number];
  if (end) batch->ends[batch->end_count++] = end;
}

static void move_end(struct batch *batch, int64_t number, double sign, const double *moved) {
  double end = sign * batch->written->numbers[number];
  const double *place = bsearch(&end, batch->ends, batch->end_count, sizeof end, compare);
  if (place) batch->numbers[number] = sign * moved[place - batch->ends];
}

/* Gives the formula ends that suit a group. Those that are moved by a round amount recur, so that
 * one script serves many batches. */
static void move_ends(struct batch *batch, const veriltl_leeway *leeway, double *moved) {
  uint64_t digest = batch->written->digest[0], bits;
  for (int64_t e = 0; e < batch->end_count; e++) {
    double end = batch->ends[e];
    moved[e] = leeway[e].least;
    if (moved[e] == end) continue;
    double round = end + ldexp(1, (ilogb(moved[e] - end) | 3) + 1);
    if (leeway[e].least <= round && round <= leeway[e].most) moved[e] = round;
    memcpy(&bits, &moved[e], sizeof bits);
    digest = ((digest << 23 | digest >> 41) ^ bits) * UINT64_C(0x9e3779b97f4a7c15) + e;
  }
  batch->formula.digest[0] = digest;
  if (batch->end_count) visit_ends(batch, move_end, moved);
}

static int read_clock(struct batch *batch) {
  const veriltl_formula *formula = batch->written;
  int64_t traces = 1, steps = batch->extent.steps, longest = 0, count = 0;
  for (int64_t axis = 0; axis < batch->clock->rank; axis++) traces *= batch->clock->shape[axis];
  batch->shares_times = traces == 1;
  batch->elapsed = allocate(&batch->kept, traces * steps, sizeof(double));
  batch->numbers = allocate(&batch->kept, formula->number_count, sizeof(double));
  batch->ends =
      allocate(&batch->kept, 2 * formula->node_count + formula->term_count, sizeof(double));
  if (batch->kept.failed) return out_of_memory(batch->error);
  for (int64_t i = 0; i < formula->number_count; i++) batch->numbers[i] = formula->numbers[i];
  batch->formula.numbers = batch->numbers;
  batch->extent.stamps =
      (veriltl_array){(uintptr_t)batch->elapsed, VERILTL_FLOAT64, traces > 1 ? steps : 0, 1, 0, 0};

  visit_ends(batch, list_end, NULL);
  qsort(batch->ends, batch->end_count, sizeof(double), compare);
  for (int64_t e = 0; e < batch->end_count; e++)
    if (!count || batch->ends[e] != batch->ends[count - 1]) batch->ends[count++] = batch->ends[e];
  batch->end_count = count;
  double reach = count ? fmax(-batch->ends[0], batch->ends[count - 1]) : 0;
  for (int64_t trace = 0; traces == 1 && trace < batch->extent.batch; trace++)
    if (length_of(batch, trace) > longest) longest = length_of(batch, trace);
  const int64_t *lengths = traces == 1 ? &longest : batch->lengths;
  return veriltl_elapsed(batch->clock, lengths, reach, batch->elapsed, batch->error);
}

/* One group. Its inputs are read in place, and its results are copied to where they belong. */

struct group { int64_t *traces, count, start; };

static veriltl_array picked(struct batch *batch, struct group group, veriltl_array array,
                            int64_t rows) {
  const int64_t *all = (const int64_t *)array.trace_offsets;
  if (!array.address || (!all && !array.batch_stride)) return array;
  int64_t *offsets = allocate(&batch->passing, group.count, sizeof *offsets);
  for (int64_t k = 0; offsets && k < group.count; k++)
    offsets[k] = all ? all[group.traces[k]] : group.traces[k] * rows * array.batch_stride;
  array.trace_offsets = (uintptr_t)offsets;
  return array;
}

static int64_t trace_bytes(veriltl_array array, int64_t rows) {
  int64_t size = array.dtype == VERILTL_FLOAT64 ? 8 : array.dtype == VERILTL_FLOAT32 ? 4 : 1;
  return rows * array.batch_stride * size;
}

static veriltl_array stand_in(struct batch *batch, struct group group, veriltl_array array,
                              int64_t rows) {
  if (array.address)
    array.address = (uintptr_t)allocate(&batch->passing, group.count * trace_bytes(array, rows), 1);
  return array;
}

static void deliver(struct group group, veriltl_array from, veriltl_array to, int64_t rows) {
  int64_t bytes = trace_bytes(to, rows);
  for (int64_t k = 0; to.address && k < group.count; k++)
    memcpy((char *)to.address + group.traces[k] * bytes, (char *)from.address + k * bytes, bytes);
}

/* The library has counted traces within the group. */
static void renumber(veriltl_error *error, struct group group) {
  if (error->trace < 0 || error->trace >= group.count) return;
  veriltl_error old = *error;
  char phrase[32];
  int size = snprintf(phrase, sizeof phrase, "trace %" PRId64, old.trace);
  const char *place = strstr(old.message, phrase);
  error->trace = group.traces[old.trace];
  if (place)
    snprintf(error->message, sizeof error->message, "%.*strace %" PRId64 "%s",
             (int)(place - old.message), old.message, error->trace, place + size);
}

static int run_group(struct batch *batch, struct group group) {
  veriltl_extent extent = batch->extent;
  veriltl_task task = *batch->task;
  extent.start = group.start;
  if (group.count == extent.batch)
    return submit(&batch->formula, batch->arrays, &extent, &task, batch->error);

  int64_t count = batch->formula.array_count;
  int64_t rows = has_rows(&task) ? batch->formula.node_count : roots_of(&batch->formula);
  int64_t trained = task.entry == VERILTL_GRADIENT ? count : 0;
  veriltl_array *arrays = allocate(&batch->passing, 2 * count, sizeof *arrays);
  int64_t *lengths = allocate(&batch->passing, group.count, sizeof *lengths);
  int64_t *executed = allocate(&batch->passing, group.count, sizeof *executed);
  if (batch->passing.failed) return out_of_memory(batch->error);
  for (int64_t k = 0; extent.executed_each && k < group.count; k++)
    executed[k] = ((const int64_t *)extent.executed_each)[group.traces[k]];
  if (extent.executed_each) extent.executed_each = (uintptr_t)executed;
  veriltl_array *gradients = arrays + count;
  for (int64_t k = 0; k < group.count; k++) lengths[k] = length_of(batch, group.traces[k]);
  for (int64_t a = 0; a < count; a++) arrays[a] = picked(batch, group, batch->arrays[a], 1);
  for (int64_t a = 0; a < trained; a++) gradients[a] = stand_in(batch, group, task.gradients[a], 1);
  extent.batch = group.count;
  extent.lengths = (uintptr_t)lengths;
  extent.stamps = picked(batch, group, extent.stamps, 1);
  task.weights = picked(batch, group, task.weights, rows);
  task.out = stand_in(batch, group, task.out, rows);
  task.gradients = gradients;
  if (batch->passing.failed) return out_of_memory(batch->error);

  int status = submit(&batch->formula, arrays, &extent, &task, batch->error);
  if (status) return renumber(batch->error, group), status;
  deliver(group, task.out, batch->task->out, rows);
  for (int64_t a = 0; a < trained; a++) deliver(group, gradients[a], batch->task->gradients[a], 1);
  return VERILTL_OK;
}

/* Forming the groups. */

/* The traces. Where it is their lengths that set them apart, they are in order of length. */
static int64_t *queue_up(struct batch *batch) {
  int64_t count = batch->extent.batch, *queue = allocate(&batch->kept, count, sizeof *queue);
  bool sorted = batch->lengths && (batch->extent.start < 0 || batch->shares_times);
  int64_t *places = allocate(&batch->kept, sorted ? batch->extent.steps + 2 : 0, sizeof *places);
  if (batch->kept.failed) return NULL;
  for (int64_t trace = 0; sorted && trace < count; trace++) places[batch->lengths[trace] + 1]++;
  for (int64_t n = 0; sorted && n < batch->extent.steps; n++) places[n + 1] += places[n];
  for (int64_t trace = 0; trace < count; trace++)
    queue[sorted ? places[batch->lengths[trace]]++ : trace] = trace;
  return queue;
}

/* Narrows a group's leeway to what a trace allows too, unless nothing would be left. */
static bool admit(veriltl_leeway *shared, const veriltl_leeway *own, int64_t count) {
  for (int64_t e = 0; e < count; e++)
    if (own[e].least > shared[e].most || own[e].most < shared[e].least) return false;
  for (int64_t e = 0; e < count; e++) {
    if (own[e].least > shared[e].least) shared[e].least = own[e].least;
    if (own[e].most < shared[e].most) shared[e].most = own[e].most;
  }
  return true;
}

/* A trace's leeway. Traces of one length that share their times share this too. */
static const veriltl_leeway *leeway_for(struct batch *batch, int64_t trace) {
  int64_t length = length_of(batch, trace), count = batch->end_count;
  int64_t row = batch->shares_times ? 0 : trace;
  veriltl_leeway *leeway = batch->leeways + row * count;
  if (count && batch->measured[row] != length + 1)
    veriltl_find_leeway(batch->clock, batch->elapsed, row, length, batch->ends, count, leeway);
  batch->measured[row] = length + 1;
  return leeway;
}

static int run_groups(struct batch *batch) {
  int64_t *queue = queue_up(batch), ends = batch->end_count;
  int64_t rows = batch->shares_times ? 1 : batch->extent.batch;
  batch->leeways = allocate(&batch->kept, rows * ends, sizeof *batch->leeways);
  batch->measured = allocate(&batch->kept, rows, sizeof *batch->measured);
  veriltl_leeway *shared = allocate(&batch->kept, ends, sizeof *shared);
  double *moved = allocate(&batch->kept, ends, sizeof *moved);
  if (batch->kept.failed) return out_of_memory(batch->error);
  for (int64_t *end = queue + batch->extent.batch; queue < end;) {
    struct group group = {queue, 0, start_of(batch, *queue)};
    for (int64_t e = 0; e < ends; e++) shared[e] = (veriltl_leeway){-INFINITY, INFINITY};
    for (int64_t *next = queue; next < end && start_of(batch, *next) == group.start; next++) {
      int64_t trace = *next;
      if (!admit(shared, leeway_for(batch, trace), ends)) continue;
      *next = *queue;
      *queue++ = trace;
      group.count++;
    }
    move_ends(batch, shared, moved);
    int status = run_group(batch, group);
    release(&batch->passing);
    if (status) return status;
  }
  return VERILTL_OK;
}

/* Copies the lengths, which another thread could write to, and tells whether they are in range. */
static bool read_lengths(struct batch *batch) {
  if (!batch->extent.lengths) return true;
  int64_t *lengths = allocate(&batch->kept, batch->extent.batch, sizeof *lengths);
  for (int64_t trace = 0; lengths && trace < batch->extent.batch; trace++) {
    lengths[trace] = ((const int64_t *)batch->extent.lengths)[trace];
    if (lengths[trace] < 0 || lengths[trace] > batch->extent.steps) return false;
  }
  batch->lengths = lengths;
  return true;
}

int veriltl_in_groups(const veriltl_formula *formula, const veriltl_array *arrays,
                      const veriltl_extent *extent, const veriltl_clock *clock,
                      const veriltl_task *task, veriltl_error *error) {
  if (!clock->address && extent->start >= 0) return submit(formula, arrays, extent, task, error);
  fenv_t callers;
  fegetenv(&callers);
  fesetenv(FE_DFL_ENV);
  struct batch batch = {*formula, formula, arrays, *extent, clock, task, .error = error};
  int status;
  if (extent->batch <= 0 || !read_lengths(&batch)) {
    batch.extent.start = 0; /* The library has nothing to do, or refuses. */
    status = submit(formula, arrays, &batch.extent, task, error);
  } else {
    status = clock->address ? read_clock(&batch) : VERILTL_OK;
    if (status == VERILTL_OK) status = run_groups(&batch);
  }
  release(&batch.kept);
  fesetenv(&callers);
  return status;
}
