/* The checks of a request's arguments, made before the lock is taken or anything is allocated. */
#include "request.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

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

/* Whether `count` elements, `stride` apart, lie within HUGE_COUNT bytes of the first. */
static bool in_reach(int64_t count, int64_t stride) {
  int64_t offset;
  return !__builtin_mul_overflow(count - 1, stride, &offset) && -HUGE_COUNT / 8 < offset &&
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
  REQUIRE(use == READ_FLOATS ||
              ((rows == 1 || array->batch_stride) && (columns == 1 || array->time_stride)),
          "%s is written to, so it cannot have a stride of 0", name);
  return true;
}

static bool check_formula(struct request *request) {
  const veriltl_formula *formula = &request->formula;
  REQUIRE(formula->node_count > 0, "the formula has no nodes");
  REQUIRE(formula->number_count >= 0 && formula->signal_count >= 0,
          "the formula has a negative count of numbers or signals");
  if (formula->node_count > VERILTL_MAX_NODES || formula->number_count > VERILTL_MAX_NODES ||
      formula->signal_count > VERILTL_MAX_NODES)
    return fail(request, VERILTL_TOO_LARGE,
                "the formula is too large: the limit is %d nodes, numbers or signals",
                VERILTL_MAX_NODES);
  REQUIRE(formula->nodes, "the formula's nodes are null");
  REQUIRE(formula->numbers || formula->number_count == 0, "the formula's numbers are null");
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
  request->longest = longest;
  if (!extent->stamps.address) return true;
  REQUIRE(extent->stamps.dtype == VERILTL_FLOAT64, "the stamps must have the dtype float64");
  return check_array(request, "the stamps", &extent->stamps, READ_FLOATS, extent->batch,
                     extent->steps);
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

static bool check_signals(struct request *request) {
  int64_t count = request->formula.signal_count, batch = request->extent.batch;
  int64_t steps = request->extent.steps;
  const veriltl_array *gradients = request->gradients;
  REQUIRE(request->signals || count == 0, "the signals are null");
  REQUIRE(gradients || count == 0 || request->task != GRADIENT, "the gradients are null");
  for (int64_t j = 0; j < count; j++) {
    if (!check_array(request, "a signal", &request->signals[j], READ_FLOATS, batch, steps) ||
        (gradients && gradients[j].address &&
         !check_array(request, "a gradient", &gradients[j], WRITE_FLOATS, batch, steps))) {
      request->error.signal = j;
      return false;
    }
  }
  return true;
}

static bool check_output(struct request *request, enum use use) {
  int64_t rows = request->extent.batch;
  int64_t columns = wants_every_step(request) ? request->extent.steps : 1;
  REQUIRE(request->out, "the output is null");
  REQUIRE(!wants_every_node(request) ||
              (!__builtin_mul_overflow(rows, request->formula.node_count, &rows) && is_count(rows)),
          "batch x nodes is out of range");
  return check_array(request, "the output", request->out, use, rows, columns) &&
         (!request->weights ||
          check_array(request, "the weights", request->weights, READ_FLOATS, rows, columns));
}

bool check_request(struct request *request) {
  if (!check_formula(request) || !check_extent(request) || !check_style(request)) return false;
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
    return check_signals(request) && check_output(request, WRITE_TRUTH);
  default:
    return check_smoothing(request) && check_signals(request) &&
           check_output(request, WRITE_FLOATS);
  }
}
