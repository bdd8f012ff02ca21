/* The checks of a request's arguments, made before the lock is taken or anything is allocated. */
#include "request.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "roots.h"

bool fail(struct request *request, int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(request->error.message, sizeof request->error.message, format, arguments);
  va_end(arguments);
  request->status = status;
  return false;
}

bool fail_for_memory(struct request *request) {
  return fail(request, VERILTL_NO_MEMORY, "out of memory: try fewer steps or a smaller formula");
}

#define REQUIRE(condition, ...) \
  if (!(condition)) return fail(request, VERILTL_BAD_ARGUMENT, __VA_ARGS__)

/* Counts and offsets below this bound fit an OCaml int, and sums of a few cannot overflow. */
static const int64_t HUGE_COUNT = INT64_C(1) << VERILTL_WINDOW_BITS;

static bool is_count(int64_t count) { return 0 <= count && count < HUGE_COUNT; }

/* Whether `count` elements, `stride` apart, lie within HUGE_COUNT bytes of the first. The stride of
 * a lone element is bounded too, since the transfers turn it into bytes. */
static bool in_reach(int64_t count, int64_t stride) {
  int64_t offset;
  return !__builtin_mul_overflow(max(count - 1, 1), stride, &offset) && -HUGE_COUNT / 8 < offset &&
         offset < HUGE_COUNT / 8;
}

enum use { READ_FLOATS, WRITE_FLOATS, WRITE_TRUTH };

static bool check_array(struct request *request, const char *name, const veriltl_array *array,
                        enum use use, int64_t rows, int64_t columns) {
  int64_t dtype = array->dtype;
  REQUIRE(dtype == VERILTL_FLOAT32 || dtype == VERILTL_FLOAT64 ||
              (dtype == VERILTL_BOOL && use == WRITE_TRUTH),
          "%s cannot have dtype %" PRId64, name, dtype);
  if (rows == 0 || columns == 0) return true;
  REQUIRE(array->address, "the address of %s is null", name);
  REQUIRE((array->address & (size_of(array) - 1)) == 0, "the address of %s is not aligned", name);
  REQUIRE(in_reach(rows, array->batch_stride) && in_reach(columns, array->time_stride),
          "the strides of %s reach beyond any buffer", name);
  REQUIRE((array->trace_offsets | array->element_offsets) % sizeof(int64_t) == 0,
          "the offsets of %s are not aligned", name);
  REQUIRE(use == READ_FLOATS ||
              ((rows == 1 || array->batch_stride) && (columns == 1 || array->time_stride)),
          "%s is written to, so it cannot have a stride of 0", name);
  return true;
}

static bool check_part(struct request *request, const char *name, const void *items,
                       int64_t count) {
  REQUIRE(count >= 0, "the formula has a negative count of %s", name);
  if (count > VERILTL_MAX_NODES)
    return fail(request, VERILTL_TOO_LARGE, "the formula is too large: the limit is %d %s",
                VERILTL_MAX_NODES, name);
  REQUIRE(items || count == 0, "the formula's %s are null", name);
  return true;
}

bool check_formula(struct request *request) {
  const veriltl_formula *formula = &request->formula;
  REQUIRE(formula->node_count != 0, "the formula has no nodes");
  if (!check_part(request, "nodes", formula->nodes, formula->node_count) ||
      !check_part(request, "terms", formula->terms, formula->term_count) ||
      !check_part(request, "numbers", formula->numbers, formula->number_count) ||
      !check_part(request, "signals", formula->signals, formula->signal_count) ||
      !check_part(request, "inputs", formula->inputs, formula->array_count))
    return false;
  request->roots = roots_of(formula);
  for (int64_t j = 0; j < formula->signal_count; j++) {
    veriltl_signal signal = formula->signals[j];
    REQUIRE(0 <= signal.array && signal.array < formula->array_count && 0 <= signal.element &&
                signal.element < formula->inputs[signal.array].elements,
            "signal %" PRId64 " is no element of an array", j);
  }
  for (int64_t i = 0; request->style >= VERILTL_SIGNED && i < formula->number_count; i++) {
    double size = fabs(formula->numbers[i]);
    if (isfinite(size) && size > request->largest_number) request->largest_number = size;
  }
  return true;
}

static bool check_extent(struct request *request) {
  const veriltl_extent *extent = &request->extent;
  REQUIRE(is_count(extent->batch), "batch is out of range: %" PRId64, extent->batch);
  REQUIRE(is_count(extent->steps), "steps is out of range: %" PRId64, extent->steps);
  REQUIRE(extent->start >= 0, "start must not be negative, got %" PRId64, extent->start);
  REQUIRE(extent->threads >= 0, "threads must not be negative, got %" PRId64, extent->threads);
  REQUIRE(extent->lengths % sizeof(int64_t) == 0, "the address of lengths is not aligned");
  const int64_t *lengths = (const int64_t *)extent->lengths;
  int64_t longest = lengths ? 0 : extent->steps;
  for (int64_t trace = 0; lengths && trace < extent->batch; trace++) {
    int64_t length = lengths[trace];
    if (length < 0 || length > extent->steps) {
      request->error.trace = trace;
      return fail(request, VERILTL_BAD_ARGUMENT,
                  "lengths must be from 0 to the %" PRId64 " steps, got %" PRId64
                  " for trace %" PRId64, extent->steps, length, trace);
    }
    if (length > longest) longest = length;
  }
  /* Rounded up to four binary digits, so that batches of like lengths share a script. */
  int64_t grain = 1;
  while (longest / grain >= 16) grain *= 2;
  request->longest = min(extent->steps, (longest + grain - 1) / grain * grain);
  if (!extent->stamps.address) return true;
  REQUIRE(extent->stamps.dtype == VERILTL_FLOAT64, "the stamps must have the dtype float64");
  return check_array(request, "the stamps", &extent->stamps, READ_FLOATS, extent->batch,
                     extent->steps);
}

static bool check_executed(struct request *request) {
  const veriltl_extent *extent = &request->extent;
  const int64_t *each = (const int64_t *)extent->executed_each;
  REQUIRE(extent->executed >= 0, "executed must not be negative, got %" PRId64, extent->executed);
  REQUIRE(!each || !extent->executed, "executed is given both as one number and for each trace");
  REQUIRE(extent->executed_each % sizeof(int64_t) == 0, "the address of executed is not aligned");
  for (int64_t trace = 0; each && trace < extent->batch; trace++)
    REQUIRE(each[trace] >= 0, "executed must not be negative, got %" PRId64 " for trace %" PRId64,
            each[trace], trace);
  return true;
}

static bool check_style(struct request *request) {
  REQUIRE(VERILTL_HINGE <= request->style && request->style <= VERILTL_ROBUSTNESS,
          "there is no style %d", request->style);
  return true;
}

/* The comparisons are written so that NaN fails them. */
static bool check_smoothing(struct request *request) {
  double gamma = request->gamma, past_end = request->past_end;
  REQUIRE(gamma == 0 || (1e-100 <= gamma && gamma <= 1e100),
          "gamma must be 0 or from 1e-100 to 1e100, got %g", gamma);
  REQUIRE(request->style >= VERILTL_SIGNED || (0 < past_end && past_end <= 1e100),
          "past_end must be positive and at most 1e100, got %g", past_end);
  return true;
}

static bool check_gradient(struct request *request, const veriltl_array *gradient, int64_t steps,
                           int64_t elements) {
  int64_t batch = request->extent.batch;
  if (!check_array(request, "a gradient", gradient, WRITE_FLOATS, batch, elements ? steps : 0))
    return false;
  REQUIRE(in_reach(steps + 1, elements) && !gradient->trace_offsets && !gradient->element_offsets &&
              (steps <= 1 || batch == 0 || gradient->time_stride == elements) &&
              (batch <= 1 || steps == 0 || gradient->batch_stride == steps * elements),
          "a gradient must be contiguous");
  return true;
}

static bool check_arrays(struct request *request) {
  int64_t count = request->formula.array_count;
  REQUIRE(request->arrays || count == 0, "the arrays are null");
  REQUIRE(request->gradients || count == 0 || request->task != GRADIENT, "the gradients are null");
  for (int64_t a = 0; a < count; a++) {
    veriltl_input input = request->formula.inputs[a];
    int64_t steps = input.constant ? 1 : request->extent.steps;
    REQUIRE(is_count(input.elements), "array %" PRId64 " has a count of elements out of range", a);
    if (!check_array(request, "an array", &request->arrays[a], READ_FLOATS, request->extent.batch,
                     input.elements ? steps : 0) ||
        (is_trained(request, a) &&
         !check_gradient(request, &request->gradients[a], steps, input.elements)))
      return false;
  }
  return true;
}

static bool check_output(struct request *request, enum use use) {
  int64_t rows = request->extent.batch;
  int64_t columns = wants_every_step(request) ? request->extent.steps : 1;
  REQUIRE(request->out, "the output is null");
  REQUIRE(!request->out->trace_offsets, "the output cannot have a table of offsets");
  REQUIRE(!__builtin_mul_overflow(rows, results_each(request), &rows) && is_count(rows),
          "batch x nodes is out of range");
  return check_array(request, "the output", request->out, use, rows, columns) &&
         (!request->weights ||
          check_array(request, "the weights", request->weights, READ_FLOATS, rows, columns));
}

bool check_request(struct request *request) {
  if (!check_formula(request) || !check_extent(request) || !check_executed(request) ||
      !check_style(request))
    return false;
  switch (request->task) {
  case ROUNDING:
    REQUIRE(0 <= request->magnitude && request->magnitude <= 1e50,
            "magnitude must be from 0 to 1e50, got %g", request->magnitude);
    if (!check_smoothing(request)) return false;
    /* fall through */
  case BOUNDS:
    REQUIRE(request->bounds, "the output is null");
    REQUIRE(request->extent.batch == 1, "bounds are for a batch of 1");
    return true;
  case EVAL:
  case EVAL_ROWS:
    return check_arrays(request) && check_output(request, WRITE_TRUTH);
  default:
    return check_smoothing(request) && check_arrays(request) &&
           check_output(request, WRITE_FLOATS);
  }
}

int64_t cells_of(const struct request *request, enum store store, int64_t number) {
  const veriltl_formula *formula = &request->formula;
  int64_t steps = request->longest - request->dropped;
  if (store == OUTPUTS || store == WEIGHTS) return wants_every_step(request) ? steps : 1;
  number = callers_signal(request, number);
  if ((store == SIGNALS || store == GRADIENTS) && number < formula->signal_count)
    return formula->inputs[formula->signals[number].array].constant ? min(steps, 1) : steps;
  return store == SIGNALS || store == STAMPS ? steps : 0;
}
