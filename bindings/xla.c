/* The library as a custom call of XLA on the CPU. python/veriltl/_jax/custom_call.py emits it.
 *
 * Its one attribute is a program. Its operands are the arrays, and then those of the lengths, the
 * times, gamma and the weights that the program's header announces. Its results are the verdicts or
 * scores, and the gradients that are wanted. All start with the batch's axes, along which an array
 * may have the size 1. Exported programs store this layout and the numbering in veriltl.h, so a
 * change to either needs a new version, beside this one. */
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "allocations.h"
#include "roots.h"
#include "veriltl_groups.h"
#include "veriltl_probability.h"
#include "wording.h"
#include "xla_abi.h"

/* The second version is the first, in which the last array holds each trace's executed steps.
 * In either, a formula that names its roots gives the results and weights an axis for them, after
 * the batch's. */
enum { VERSION = 1, WITH_EXECUTED = 2 };
enum { NONE = -1, PROBABILITY = -2, LOG_PROBABILITY = -3 };

/* The NaN that python/veriltl/_call/arrays.py puts in place of a masked value. */
static const uint64_t MASKED = UINT64_C(0x7ffc) << 48;

/* The nodes, terms, numbers, signals and inputs follow. Then come a word for each array, which is 1
 * if its gradient is wanted, and for each signal and term a label that ends with a zero byte.
 * The two styles of a probability have the variables before the labels, and four labels for each:
 * the words before and after a number that its law refuses, and those around an overflow. */
struct header {
  int64_t version, style, start, every_step; /* with the style NONE, the results are verdicts */
  int64_t has_lengths, kind_of_times, has_gamma, has_weights;
  double past_end, gamma;
  int64_t nodes, terms, numbers, signals, arrays;
  uint64_t digest[2];
};

struct call {
  const struct xla_frame *frame;
  struct header header;
  veriltl_formula formula;
  const int64_t *trained;
  const char *rest, *end; /* what is not yet read of the program: in the end, its labels */
  const int64_t *shape;   /* of the batch, which has `rank` axes */
  int64_t rank, next_operand;
  veriltl_extent extent;
  veriltl_array *arrays, *gradients, out, weights;
  veriltl_clock clock;
  struct allocations allocations;
  int status;
  char message[512];
};

static _Atomic int threads = 1;

void veriltl_xla_set_threads(int count) { threads = count; }

__attribute__((format(printf, 3, 4)))
static bool refuse(struct call *call, int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(call->message, sizeof call->message, format, arguments);
  va_end(arguments);
  call->status = status;
  return false;
}

#define EXPECT(condition) \
  if (!(condition))       \
  return refuse(call, VERILTL_BAD_ARGUMENT, "veriltl's custom call does not fit its program")

static bool read_part(struct call *call, void *pointer, int64_t count, size_t size) {
  EXPECT((uint64_t)count <= (call->end - call->rest) / size);
  memcpy(pointer, &call->rest, sizeof call->rest);
  call->rest += count * size;
  return true;
}

static bool read_program(struct call *call) {
  const struct xla_attributes *attributes = &call->frame->attributes;
  EXPECT(attributes->count == 1 && attributes->kinds[0] == XLA_STRING);
  struct xla_string program = *(const struct xla_string *)attributes->items[0];
  struct header *header = &call->header;
  EXPECT(program.length >= sizeof header->version);
  memcpy(header, program.bytes, program.length < sizeof *header ? program.length : sizeof *header);
  if (header->version != VERSION && header->version != WITH_EXECUTED)
    return refuse(call, VERILTL_BAD_ARGUMENT,
                  "this program has format %" PRId64 ", which needs a newer veriltl",
                  header->version);
  EXPECT(program.length >= sizeof *header);
  if ((uintptr_t)program.bytes % sizeof(int64_t)) {
    char *aligned = allocate(&call->allocations, program.length, 1);
    if (!aligned) return false;
    program.bytes = memcpy(aligned, program.bytes, program.length);
  }
  call->rest = program.bytes + sizeof *header;
  call->end = program.bytes + program.length;
  veriltl_formula *formula = &call->formula;
  *formula = (veriltl_formula){.node_count = header->nodes, .term_count = header->terms,
                               .number_count = header->numbers, .signal_count = header->signals,
                               .array_count = header->arrays,
                               .digest = {header->digest[0], header->digest[1]}};
  return read_part(call, &formula->nodes, header->nodes, sizeof(veriltl_node)) &&
         read_part(call, &formula->terms, header->terms, sizeof(veriltl_term)) &&
         read_part(call, &formula->numbers, header->numbers, sizeof(double)) &&
         read_part(call, &formula->signals, header->signals, sizeof(veriltl_signal)) &&
         read_part(call, &formula->inputs, header->arrays, sizeof(veriltl_input)) &&
         read_part(call, &call->trained, header->arrays, sizeof(int64_t));
}

static int64_t product(const int64_t *sizes, int64_t from, int64_t to) {
  int64_t total = 1;
  while (from < to) total *= sizes[from++];
  return total;
}

static int64_t size_of(const struct xla_buffer *buffer) {
  return product(buffer->shape, 0, buffer->rank);
}

/* The library refuses NONE. */
static int dtype_of(const struct xla_buffer *buffer) {
  return buffer->dtype == XLA_FLOAT32   ? VERILTL_FLOAT32
         : buffer->dtype == XLA_FLOAT64 ? VERILTL_FLOAT64
         : buffer->dtype == XLA_BOOL    ? VERILTL_BOOL
                                        : NONE;
}

static const struct xla_buffer *next_operand(struct call *call) {
  return call->frame->operands.items[call->next_operand++];
}

static bool read_extent(struct call *call) {
  const struct header *header = &call->header;
  const struct xla_buffers *operands = &call->frame->operands, *results = &call->frame->results;
  EXPECT(results->count > 0 &&
         operands->count == header->arrays + !!header->has_lengths + !!header->has_gamma +
                                (header->kind_of_times != NONE) + !!header->has_weights);
  call->shape = results->items[0]->shape;
  call->rank = results->items[0]->rank - !!header->every_step - !!roots_named(&call->formula);
  EXPECT(call->rank >= 0);
  int64_t steps = 1;
  for (int64_t a = 0; a < header->arrays; a++) {
    EXPECT(operands->items[a]->rank > call->rank);
    if (steps == 1) steps = operands->items[a]->shape[call->rank];
  }
  call->extent = (veriltl_extent){.batch = product(call->shape, 0, call->rank), .steps = steps,
                                  .start = header->start, .every_step = !!header->every_step,
                                  .threads = threads};
  return true;
}

/* The view of a buffer that has `steps` times `elements` numbers for each trace. */
static bool view_whole(struct call *call, const struct xla_buffer *buffer, int64_t steps,
                       int64_t elements, veriltl_array *view) {
  EXPECT(size_of(buffer) == call->extent.batch * steps * elements);
  *view = (veriltl_array){(uintptr_t)buffer->data, dtype_of(buffer), steps * elements, elements,
                          0, 0};
  return true;
}

/* The view of the scores, or of their weights. */
static bool view_scores(struct call *call, const struct xla_buffer *buffer, veriltl_array *view) {
  int64_t scored = call->extent.every_step ? call->extent.steps : 1;
  if (!view_whole(call, buffer, roots_of(&call->formula) * scored, 1, view)) return false;
  view->batch_stride = scored;
  return true;
}

/* As view_whole, for a buffer that may be broadcast along axes of the batch. */
static bool view_spread(struct call *call, const struct xla_buffer *buffer, int64_t steps,
                        int64_t elements, veriltl_array *view) {
  int64_t rank = call->rank, own = product(buffer->shape, 0, rank), stride = steps * elements;
  for (int64_t axis = 0; axis < rank; axis++)
    EXPECT(buffer->shape[axis] == 1 || buffer->shape[axis] == call->shape[axis]);
  EXPECT(size_of(buffer) == own * stride);
  *view = (veriltl_array){(uintptr_t)buffer->data, dtype_of(buffer), own == 1 ? 0 : stride,
                          steps == 1 ? 0 : elements, 0, 0};
  if (own == 1 || own == call->extent.batch || call->extent.batch == 0) return true;
  int64_t *offsets = allocate(&call->allocations, call->extent.batch, sizeof *offsets), filled = 1;
  if (!offsets) return false;
  for (int64_t axis = rank - 1; axis >= 0; axis--) {
    for (int64_t trace = filled; trace < filled * call->shape[axis]; trace++)
      offsets[trace] = offsets[trace - filled] + (buffer->shape[axis] == 1 ? 0 : stride);
    filled *= call->shape[axis];
    stride *= buffer->shape[axis];
  }
  view->trace_offsets = (uintptr_t)offsets;
  return true;
}

static bool read_arrays(struct call *call) {
  const struct xla_buffers *results = &call->frame->results;
  int64_t count = call->header.arrays, result = 1;
  if (!(call->arrays = allocate(&call->allocations, 2 * count, sizeof *call->arrays))) return false;
  call->gradients = call->arrays + count;
  for (int64_t a = 0; a < count; a++) {
    int64_t elements = call->formula.inputs[a].elements;
    int64_t steps = call->formula.inputs[a].constant ? 1 : call->extent.steps;
    if (!view_spread(call, next_operand(call), steps, elements, &call->arrays[a])) return false;
    if (!call->trained[a]) continue;
    EXPECT(result < results->count);
    if (!view_whole(call, results->items[result++], steps, elements, &call->gradients[a]))
      return false;
  }
  EXPECT(result == results->count);
  return view_scores(call, results->items[0], &call->out);
}

static bool read_lengths(struct call *call) {
  const struct xla_buffer *buffer = next_operand(call);
  int64_t batch = call->extent.batch, *lengths = buffer->data;
  EXPECT(size_of(buffer) == batch && (buffer->dtype == XLA_INT32 || buffer->dtype == XLA_INT64));
  if (buffer->dtype == XLA_INT32) {
    if (!(lengths = allocate(&call->allocations, batch, sizeof *lengths))) return false;
    for (int64_t k = 0; k < batch; k++) lengths[k] = ((const int32_t *)buffer->data)[k];
  }
  call->extent.lengths = (uintptr_t)lengths;
  return true;
}

static bool read_executed(struct call *call) {
  EXPECT(call->header.arrays > 0);
  const veriltl_array *array = &call->arrays[call->header.arrays - 1];
  EXPECT(array->dtype == VERILTL_FLOAT32 || array->dtype == VERILTL_FLOAT64);
  EXPECT(call->formula.inputs[call->header.arrays - 1].elements == 1);
  const int64_t *offsets = (const int64_t *)array->trace_offsets;
  int64_t *counts = allocate(&call->allocations, call->extent.batch, sizeof *counts);
  if (!counts) return false;
  for (int64_t k = 0; call->extent.steps && k < call->extent.batch; k++) {
    int64_t at = offsets ? offsets[k] : k * array->batch_stride;
    double count = array->dtype == VERILTL_FLOAT32 ? ((const float *)array->address)[at]
                                                   : ((const double *)array->address)[at];
    counts[k] = fmax(fmin(count, call->extent.steps), -0x1p62);
  }
  call->extent.executed_each = (uintptr_t)counts;
  return true;
}

/* The times are those of each trace, or one row for all. 64 bits come as a pair of words. */
static bool read_times(struct call *call) {
  const struct xla_buffer *buffer = next_operand(call);
  int64_t kind = call->header.kind_of_times, batch = call->extent.batch, steps = call->extent.steps;
  int64_t words = kind == VERILTL_DOUBLES || kind == VERILTL_INT64S ? 2 : 1;
  EXPECT(VERILTL_HALVES <= kind && kind <= VERILTL_INT64S && buffer->rank > call->rank);
  EXPECT(buffer->dtype == XLA_UINT32 || buffer->dtype == XLA_INT32 || buffer->dtype == XLA_FLOAT32);
  int64_t own = product(buffer->shape, 0, call->rank);
  EXPECT((own == 1 || own == batch) && buffer->shape[call->rank] == steps &&
         size_of(buffer) == own * steps * words);
  int64_t skipped = own == 1 ? call->rank : 0;
  call->clock =
      (veriltl_clock){(uintptr_t)buffer->data, kind, call->rank - skipped, buffer->shape + skipped};
  return true;
}

static bool read_gamma(struct call *call) {
  const struct xla_buffer *buffer = next_operand(call);
  bool single = buffer->dtype == XLA_FLOAT32;
  EXPECT(size_of(buffer) == 1 && (single || buffer->dtype == XLA_FLOAT64));
  double gamma = call->header.gamma = single ? *(float *)buffer->data : *(double *)buffer->data;
  return gamma == 0 || (1e-100 <= gamma && gamma <= 1e100) ||
         refuse(call, VERILTL_BAD_ARGUMENT, "gamma must be 0, or from 1e-100 to 1e+100, not %s",
                decimal(gamma, single).text);
}

/* The label at this position, or null. */
static const char *label_at(const struct call *call, int64_t position) {
  const char *label = call->rest;
  for (int64_t passed = 0; label < call->end && passed < position; label++) passed += !*label;
  return memchr(label, 0, call->end - label) ? label : NULL;
}

/* Names what is not finite by its label. */
static bool blame(struct call *call, const veriltl_error *error) {
  const char *label = label_at(call, error->signal);
  EXPECT(label);
  struct phrase where = step_of_trace(error->step, error->trace, call->shape, call->rank);
  const char *infinite = error->value > 0 ? "infinite (inf)" : "infinite (-inf)";
  const char *advice = strchr(error->message, ';');
  uint64_t bits;
  memcpy(&bits, &error->value, sizeof bits);
  return refuse(call, VERILTL_NOT_FINITE, "%s is %s at %s%s", label,
                bits == MASKED ? "masked" : isnan(error->value) ? "NaN" : infinite, where.text,
                advice ? advice : "");
}

static bool run_probability(struct call *call) {
  const veriltl_variable *variables = NULL;
  EXPECT(call->header.signals == call->header.arrays);
  if (!read_part(call, &variables, call->header.signals, sizeof *variables)) return false;
  veriltl_error error;
  int status = veriltl_probability(
      &call->formula, variables, call->arrays, &call->extent, call->header.style == LOG_PROBABILITY,
      &call->out, call->frame->results.count == 1 ? NULL : call->gradients, &error);
  if (status == VERILTL_OK) return true;
  if ((status != VERILTL_NOT_FINITE && status != VERILTL_OVERFLOW) || error.signal < 0)
    return refuse(call, status, "%s", error.message);
  int64_t first = 4 * error.signal + 2 * (status == VERILTL_OVERFLOW);
  const char *before = label_at(call, first), *after = label_at(call, first + 1);
  EXPECT(before && after);
  bool single = call->arrays[error.signal].dtype == VERILTL_FLOAT32;
  return refuse(call, status, "%s %s at %s. %s", before, decimal(error.value, single).text,
                step_of_trace(error.step, error.trace, call->shape, call->rank).text, after);
}

static bool run(struct call *call) {
  const struct header *header = &call->header;
  if (!read_program(call) || !read_extent(call) || !read_arrays(call) ||
      (header->version == WITH_EXECUTED && !read_executed(call)) ||
      (header->has_lengths && !read_lengths(call)) ||
      (header->kind_of_times != NONE && !read_times(call)) ||
      (header->has_gamma && !read_gamma(call)) ||
      (header->has_weights && !view_scores(call, next_operand(call), &call->weights)))
    return false;
  if (header->style == PROBABILITY || header->style == LOG_PROBABILITY)
    return run_probability(call);
  veriltl_error error;
  int entry = call->frame->results.count == 1 ? VERILTL_LOSS : VERILTL_GRADIENT;
  veriltl_task task = {header->style == NONE ? VERILTL_EVAL : entry, header->style,
                       header->past_end, header->gamma, call->out, call->gradients,
                       call->weights, 0};
  int status =
      veriltl_in_groups(&call->formula, call->arrays, &call->extent, &call->clock, &task, &error);
  if (status == VERILTL_NOT_FINITE) return blame(call, &error);
  return status == VERILTL_OK || refuse(call, status, "%s", error.message);
}

/* Gives null, or an error of XLA's. */
void *veriltl_xla_call(const struct xla_frame *frame) {
  const struct xla_extension *extension = frame->head.extension;
  if (extension && extension->kind == XLA_QUERY) {
    /* The first version of the interface has all that is used here. */
    extension->metadata->version = (struct xla_version){{sizeof(struct xla_version), NULL}, 0, 1};
    extension->metadata->traits = 0;
    return NULL;
  }
  struct call call = {.frame = frame};
  bool done = run(&call);
  if (call.allocations.failed)
    refuse(&call, VERILTL_NO_MEMORY, "out of memory: try a smaller batch");
  release(&call.allocations);
  if (done) return NULL;
  int code = call.status == VERILTL_NO_MEMORY ? XLA_EXHAUSTED : XLA_BAD_ARGUMENT;
  struct xla_failure failure = {{sizeof failure, NULL}, call.message, code};
  return frame->services->new_error(&failure);
}
