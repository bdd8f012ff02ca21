/* The checks of a call's arguments, made before the lock is taken or anything is allocated. */
#include <inttypes.h>

#include "call.h"

#define REQUIRE(condition, ...) \
  if (!(condition)) return fail(call, VERILTL_BAD_ARGUMENT, __VA_ARGS__)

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

static bool check_array(struct call *call, const char *name, const veriltl_array *array,
                        enum use use, int64_t rows, int64_t columns) {
  int64_t dtype = array->dtype;
  REQUIRE(dtype == VERILTL_FLOAT32 || dtype == VERILTL_FLOAT64 ||
              (dtype == VERILTL_BOOL && use == WRITE_TRUTH),
          "%s cannot have dtype %" PRId64, name, dtype);
  if (rows == 0 || columns == 0) return true;
  uintptr_t size = dtype == VERILTL_FLOAT64 ? 8 : dtype == VERILTL_FLOAT32 ? 4 : 1;
  REQUIRE(array->address, "the address of %s is null", name);
  REQUIRE((array->address & (size - 1)) == 0, "the address of %s is not aligned", name);
  REQUIRE(in_reach(rows, array->batch_stride) && in_reach(columns, array->time_stride),
          "the strides of %s reach beyond any buffer", name);
  REQUIRE(use == READ_FLOATS ||
              ((rows == 1 || array->batch_stride) && (columns == 1 || array->time_stride)),
          "%s is written to, so it cannot have a stride of 0", name);
  return true;
}

static bool check_formula(struct call *call) {
  const veriltl_formula *formula = &call->formula;
  REQUIRE(formula->node_count > 0, "the formula has no nodes");
  REQUIRE(formula->number_count >= 0 && formula->signal_count >= 0,
          "the formula has a negative count of numbers or signals");
  if (formula->node_count > VERILTL_MAX_NODES || formula->number_count > VERILTL_MAX_NODES ||
      formula->signal_count > VERILTL_MAX_NODES)
    return fail(call, VERILTL_TOO_LARGE,
                "the formula is too large: the limit is %d nodes, numbers or signals",
                VERILTL_MAX_NODES);
  REQUIRE(formula->nodes, "the formula's nodes are null");
  REQUIRE(formula->numbers || formula->number_count == 0, "the formula's numbers are null");
  return true;
}

static bool check_extent(struct call *call) {
  const veriltl_extent *extent = &call->extent;
  REQUIRE(is_count(extent->batch), "batch is out of range: %" PRId64, extent->batch);
  REQUIRE(is_count(extent->steps), "steps is out of range: %" PRId64, extent->steps);
  REQUIRE(extent->start >= 0, "start must not be negative, got %" PRId64, extent->start);
  REQUIRE(extent->lengths % sizeof(int64_t) == 0, "the address of lengths is not aligned");
  const int64_t *lengths = (const int64_t *)extent->lengths;
  int64_t longest = lengths ? 0 : extent->steps;
  for (int64_t trace = 0; lengths && trace < extent->batch; trace++) {
    int64_t length = lengths[trace];
    if (length < 0 || length > extent->steps) {
      call->error.trace = trace;
      return fail(call, VERILTL_BAD_ARGUMENT,
                  "lengths must be from 0 to the %" PRId64 " steps, got %" PRId64
                  " for trace %" PRId64, extent->steps, length, trace);
    }
    if (length > longest) longest = length;
  }
  call->longest = longest > extent->start ? longest - extent->start : 0;
  return true;
}

/* The comparisons are written so that NaN fails them. */
static bool check_smoothing(struct call *call) {
  double gamma = call->gamma;
  REQUIRE(gamma == 0 || (1e-100 <= gamma && gamma <= 1e100),
          "gamma must be 0 or from 1e-100 to 1e100, got %g", gamma);
  REQUIRE(gamma > 0 || call->task != GRADIENT, "a gradient needs gamma > 0, got gamma = 0");
  REQUIRE(0 < call->past_end && call->past_end <= 1e100,
          "past_end must be positive and at most 1e100, got %g", call->past_end);
  return true;
}

static bool check_signals(struct call *call) {
  int64_t count = call->formula.signal_count, batch = call->extent.batch;
  int64_t steps = call->extent.steps;
  bool gradients = call->task == GRADIENT;
  REQUIRE(call->signals || count == 0, "the signals are null");
  REQUIRE(call->gradients || count == 0 || !gradients, "the gradients are null");
  for (int64_t j = 0; j < count; j++) {
    if (!check_array(call, "a signal", &call->signals[j], READ_FLOATS, batch, steps) ||
        (gradients && call->gradients[j].address &&
         !check_array(call, "a gradient", &call->gradients[j], WRITE_FLOATS, batch, steps))) {
      call->error.signal = j;
      return false;
    }
  }
  return true;
}

static bool check_output(struct call *call, enum use use) {
  int64_t rows = call->extent.batch, columns = 1;
  REQUIRE(call->out, "the output is null");
  if (call->task == EVAL_ROWS || call->task == LOSS_ROWS) {
    REQUIRE(!__builtin_mul_overflow(rows, call->formula.node_count, &rows) && is_count(rows),
            "batch x nodes is out of range");
    columns = call->extent.steps;
  }
  return check_array(call, "the output", call->out, use, rows, columns);
}

bool check_call(struct call *call) {
  if (!check_formula(call) || !check_extent(call)) return false;
  switch (call->task) {
  case BOUNDS:
    REQUIRE(call->bounds, "the output is null");
    return true;
  case EVAL:
  case EVAL_ROWS:
    return check_signals(call) && check_output(call, WRITE_TRUTH);
  default:
    return check_smoothing(call) && check_signals(call) && check_output(call, WRITE_FLOATS);
  }
}
