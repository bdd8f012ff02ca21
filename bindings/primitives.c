/* The externals of request.ml, script.ml and heap.ml. None allocates on the OCaml heap, so no value
 * moves while one of them runs. */
#include "primitives.h"

#define CAML_NAME_SPACE
#include <caml/mlvalues.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "memory.h"

#ifndef FLAT_FLOAT_ARRAY
#error "veriltl needs an OCaml whose float arrays are flat"
#endif
_Static_assert(sizeof(value) == sizeof(double), "veriltl needs a 64-bit OCaml");

static struct request *request;

void show_ocaml(struct request *new_request) { request = new_request; }
struct request *shown_request(void) { return request; }

value request_task(value unit) { return Val_int(request->task); }
value request_style(value unit) { return Val_int(request->style); }
value request_batch(value unit) { return Val_long(request->extent.batch); }
value request_start(value unit) { return Val_long(min(request->extent.start, request->longest)); }
value request_longest(value unit) { return Val_long(request->longest); }
value request_every_step(value unit) { return Val_bool(wants_every_step(request)); }
value request_node_count(value unit) { return Val_long(request->formula.node_count); }
value request_term_count(value unit) { return Val_long(request->formula.term_count); }
value request_array_count(value unit) { return Val_long(request->formula.array_count); }
value request_number_count(value unit) { return Val_long(request->formula.number_count); }
value request_signal_count(value unit) { return Val_long(request->formula.signal_count); }
value request_max_nodes(value unit) { return Val_long(VERILTL_MAX_NODES); }
value request_max_cells(value unit) { return Val_long(VERILTL_MAX_CELLS); }
value request_window_bits(value unit) { return Val_long(VERILTL_WINDOW_BITS); }
value request_has_stamps(value unit) { return Val_bool(request->extent.stamps.address); }
value request_for_tries(value unit) { return Val_bool(request->for_tries); }
value request_has_executed(value unit) { return Val_bool(has_executed(request)); }
value request_steps(value trace) { return Val_long(steps_used(request, Long_val(trace))); }
double request_gamma(value unit) { return request->gamma; }
double request_far(value unit) { return FAR; }
double request_magnitude(value unit) { return request->magnitude; }
double request_past_end(value unit) { return request->past_end; }

value request_shares_stamps(value unit) {
  return Val_bool(!request->extent.stamps.batch_stride && !request->extent.stamps.trace_offsets);
}

value request_drop(value steps) {
  request->dropped = Long_val(steps);
  return Val_unit;
}

value request_copy_stamps(value trace, value row) {
  const veriltl_array *stamps = &request->extent.stamps;
  const double *first = (const double *)stamps->address + trace_offset(stamps, Long_val(trace));
  for (int64_t t = 0; t < (int64_t)Wosize_val(row); t++)
    ((double *)row)[t] = first[(request->dropped + t) * stamps->time_stride];
  return Val_unit;
}

static void fill(value bytes, const void *data) {
  if (caml_string_length(bytes)) memcpy(Bytes_val(bytes), data, caml_string_length(bytes));
}

value request_copy_formula(value nodes, value terms, value numbers, value signals, value inputs) {
  fill(nodes, request->formula.nodes);
  fill(terms, request->formula.terms);
  fill(numbers, request->formula.numbers);
  fill(signals, request->formula.signals);
  fill(inputs, request->formula.inputs);
  return Val_unit;
}

value request_copy_identity(value bytes) {
  _Static_assert(sizeof(veriltl_formula) - offsetof(veriltl_formula, node_count) == 56,
                 "request.ml takes the counts and the digest to be 56 bytes");
  fill(bytes, (const char *)&request->formula + offsetof(veriltl_formula, node_count));
  return Val_unit;
}

value request_trains(value signal) {
  int64_t number = Long_val(signal);
  if (request->for_tries && (number < FLAGS || (number - FLAGS) % PARTS != STAND_IN))
    return Val_false;
  return Val_bool(
      is_trained(request, request->formula.signals[callers_signal(request, number)].array));
}

value request_is_trained(value array) { return Val_bool(is_trained(request, Long_val(array))); }

value request_cells_of(value store, value number) {
  return Val_long(cells_of(request, Int_val(store), Long_val(number)));
}

value request_store_bound(double bound) {
  request->bounds[0] = bound;
  return Val_unit;
}

value request_store_bounds(double lower, double upper) {
  request->bounds[0] = lower;
  request->bounds[1] = upper;
  return Val_unit;
}

value request_fail(value failure, value message) {
  /* In the order of the constructors of Request.failure. */
  static const int statuses[] = {VERILTL_BAD_ARGUMENT, VERILTL_TOO_LARGE, VERILTL_NO_MEMORY,
                                 VERILTL_UNBOUNDED, VERILTL_RUNTIME};
  fail(request, statuses[Int_val(failure)], "%s", String_val(message));
  return Val_unit;
}

/* The script is copied, since it is replayed without the lock, and OCaml may then move or free it. */
value script_submit(value bytes) {
  request->script = malloc(caml_string_length(bytes));
  if (request->script) memcpy(request->script, Bytes_val(bytes), caml_string_length(bytes));
  return Val_bool(request->script);
}

value heap_can_map(value bytes) { return Val_bool(can_map(Long_val(bytes))); }

value heap_trim(value unit) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return Val_unit;
}
