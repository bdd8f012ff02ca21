/* The primitives of call.ml: they move data between the caller's buffers and OCaml's rows.
 * None allocates on the OCaml heap, so no value moves while one of them runs. */
#define CAML_NAME_SPACE
#include <caml/mlvalues.h>
#include <inttypes.h>
#include <string.h>

#include "call.h"

#ifndef FLAT_FLOAT_ARRAY
#error "veriltl needs an OCaml whose float arrays are flat"
#endif
_Static_assert(sizeof(value) == sizeof(double), "veriltl needs a 64-bit OCaml");

#define INLINE static inline __attribute__((always_inline))

/* Compiled twice; the loader picks the version that the processor can run. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED static __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED static
#endif

/* Bit 63 is set just for NaN and infinity, where adding 1 to the exponent carries into it.
 * Unlike a comparison, an OR of these over a row vectorises on every target. */
INLINE uint64_t carry(double x) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  return (bits & UINT64_C(0x7ff) << 52) + (UINT64_C(1) << 52);
}

INLINE bool all_finite(uint64_t carries) { return !(carries >> 63); }

/* Defines a copy that tells whether all it wrote is finite. Each use below is inlined twice, so
 * that the compiler sees the contiguous case on its own. */
#define DEFINE_COPY(name, To, From)                                                       \
  INLINE bool name(To *restrict to, int64_t to_stride, const From *restrict from,         \
                   int64_t from_stride, int64_t count) {                                  \
    uint64_t carries = 0;                                                                 \
    for (int64_t i = 0; i < count; i++)                                                   \
      carries |= carry(to[i * to_stride] = (To)from[i * from_stride]);                    \
    return all_finite(carries);                                                           \
  }
DEFINE_COPY(widen, double, float)
DEFINE_COPY(narrow, float, double)
DEFINE_COPY(copy, double, double)

VECTORISED bool read_row(double *to, const veriltl_array *array, int64_t row, int64_t first,
                         int64_t count) {
  if (count == 0) return true;
  int64_t stride = array->time_stride, offset = row * array->batch_stride + first * stride;
  if (array->dtype == VERILTL_FLOAT32) {
    const float *from = (const float *)array->address + offset;
    return stride == 1 ? widen(to, 1, from, 1, count) : widen(to, 1, from, stride, count);
  }
  const double *from = (const double *)array->address + offset;
  return stride == 1 ? copy(to, 1, from, 1, count) : copy(to, 1, from, stride, count);
}

INLINE bool write_row(const veriltl_array *array, int64_t row, int64_t first, const double *from,
                      int64_t from_stride, int64_t count) {
  if (count == 0) return true;
  int64_t stride = array->time_stride, offset = row * array->batch_stride + first * stride;
  if (array->dtype == VERILTL_FLOAT32) {
    float *to = (float *)array->address + offset;
    return stride == 1 ? narrow(to, 1, from, from_stride, count)
                       : narrow(to, stride, from, from_stride, count);
  }
  if (array->dtype == VERILTL_FLOAT64) {
    double *to = (double *)array->address + offset;
    return stride == 1 ? copy(to, 1, from, from_stride, count)
                       : copy(to, stride, from, from_stride, count);
  }
  uint8_t *to = (uint8_t *)array->address + offset;
  for (int64_t i = 0; i < count; i++) to[i * stride] = from[i * from_stride] != 0;
  return true;
}

static int64_t min(int64_t a, int64_t b) { return a < b ? a : b; }

/* Writes `values` from `start` on, and zero at every other step. */
VECTORISED bool write_padded(const veriltl_array *array, int64_t row, value values) {
  static const double zero = 0;
  int64_t steps = current->extent.steps, first = min(current->extent.start, steps);
  int64_t count = min(Wosize_val(values), steps - first);
  write_row(array, row, 0, &zero, 0, first);
  write_row(array, row, first + count, &zero, 0, steps - first - count);
  return write_row(array, row, first, (const double *)values, 1, count);
}

static bool overflow(const char *what, const veriltl_array *array, int64_t trace) {
  current->error.trace = trace;
  return fail(current, VERILTL_OVERFLOW,
              "the %s of trace %" PRId64 " overflows %s: the signals or gamma are too extreme",
              what, trace, array->dtype == VERILTL_FLOAT32 ? "float32" : "float64");
}

value call_task(value unit) { return Val_int(current->task); }
value call_bump(value unit) { return Val_bool(current->bump); }
value call_batch(value unit) { return Val_long(current->extent.batch); }
value call_longest(value unit) { return Val_long(current->longest); }
value call_node_count(value unit) { return Val_long(current->formula.node_count); }
value call_number_count(value unit) { return Val_long(current->formula.number_count); }
value call_signal_count(value unit) { return Val_long(current->formula.signal_count); }
value call_max_nodes(value unit) { return Val_long(VERILTL_MAX_NODES); }
value call_max_cells(value unit) { return Val_long(VERILTL_MAX_CELLS); }
value call_window_bits(value unit) { return Val_long(VERILTL_WINDOW_BITS); }
double call_gamma(value unit) { return current->gamma; }
double call_past_end(value unit) { return current->past_end; }

/* Clamped, because another thread may have written to the lengths since they were checked. */
value call_steps(value trace) {
  const int64_t *lengths = (const int64_t *)current->extent.lengths;
  int64_t length = lengths ? lengths[Long_val(trace)] : current->extent.steps;
  int64_t start = current->extent.start;
  return Val_long(length > start ? min(length - start, current->longest) : 0);
}

static size_t node_bytes(void) { return current->formula.node_count * sizeof(veriltl_node); }
static size_t number_bytes(void) { return current->formula.number_count * sizeof(double); }

value call_copy_formula(value nodes, value numbers) {
  memcpy(Bytes_val(nodes), current->formula.nodes, node_bytes());
  if (number_bytes()) memcpy(Bytes_val(numbers), current->formula.numbers, number_bytes());
  return Val_unit;
}

static bool same_bytes(value bytes, const void *data, size_t size) {
  return caml_string_length(bytes) == size && (!size || !memcmp(Bytes_val(bytes), data, size));
}

value call_has_formula(value nodes, value numbers) {
  return Val_bool(same_bytes(numbers, current->formula.numbers, number_bytes()) &&
                  same_bytes(nodes, current->formula.nodes, node_bytes()));
}

value call_load_signal(value trace, value signal, value row) {
  double *to = (double *)row;
  int64_t start = current->extent.start, count = Wosize_val(row), i = 0;
  if (read_row(to, &current->signals[Long_val(signal)], Long_val(trace), start, count))
    return Val_true;
  while (i < count - 1 && all_finite(carry(to[i]))) i++;
  veriltl_error *error = &current->error;
  error->signal = Long_val(signal);
  error->trace = Long_val(trace);
  error->step = start + i;
  return Val_bool(fail(current, VERILTL_NOT_FINITE,
                       "signal %" PRId64 " is %s at step %" PRId64 " of trace %" PRId64,
                       error->signal, to[i] != to[i] ? "NaN" : "infinite", error->step,
                       error->trace));
}

value call_store_result(value trace, double result) {
  return Val_bool(write_row(current->out, Long_val(trace), 0, &result, 0, 1) ||
                  overflow("loss", current->out, Long_val(trace)));
}

value call_store_row(value trace, value node, value row) {
  int64_t index = Long_val(trace) * current->formula.node_count + Long_val(node);
  return Val_bool(Long_val(node) >= current->formula.node_count ||
                  write_padded(current->out, index, row) ||
                  overflow("loss", current->out, Long_val(trace)));
}

value call_wants_gradient(value signal) {
  return Val_bool(current->gradients[Long_val(signal)].address);
}

value call_store_gradient(value trace, value signal, value row) {
  const veriltl_array *array = &current->gradients[Long_val(signal)];
  return Val_bool(write_padded(array, Long_val(trace), row) ||
                  overflow("gradient", array, Long_val(trace)));
}

value call_store_bounds(double lower, double upper) {
  current->bounds[0] = lower;
  current->bounds[1] = upper;
  return Val_unit;
}

value call_fail(value failure, value message) {
  /* In the order of the constructors of Call.failure. */
  static const int statuses[] = {VERILTL_BAD_ARGUMENT, VERILTL_TOO_LARGE, VERILTL_NO_MEMORY,
                                 VERILTL_UNBOUNDED, VERILTL_RUNTIME};
  fail(current, statuses[Int_val(failure)], "%s", String_val(message));
  return Val_unit;
}
