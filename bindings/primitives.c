/* The externals of request.ml, calls.ml and heap.ml. None allocates on the OCaml heap, so no value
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
static struct queue *queue;
static struct argument arguments[MAX_ARGUMENTS + 1];

void show_ocaml(struct request *new_request, struct queue *new_queue) {
  request = new_request;
  queue = new_queue;
}

value request_task(value unit) { return Val_int(request->task); }
value request_style(value unit) { return Val_int(request->style); }
value request_batch(value unit) { return Val_long(request->extent.batch); }
value request_start(value unit) { return Val_long(min(request->extent.start, request->longest)); }
value request_longest(value unit) { return Val_long(request->longest); }
value request_every_step(value unit) { return Val_bool(wants_every_step(request)); }
value request_node_count(value unit) { return Val_long(request->formula.node_count); }
value request_number_count(value unit) { return Val_long(request->formula.number_count); }
value request_signal_count(value unit) { return Val_long(request->formula.signal_count); }
value request_max_nodes(value unit) { return Val_long(VERILTL_MAX_NODES); }
value request_max_cells(value unit) { return Val_long(VERILTL_MAX_CELLS); }
value request_window_bits(value unit) { return Val_long(VERILTL_WINDOW_BITS); }
value request_has_stamps(value unit) { return Val_bool(request->extent.stamps.address); }
value request_shares_stamps(value unit) { return Val_bool(!request->extent.stamps.batch_stride); }
value request_steps(value trace) { return Val_long(steps_used(request, Long_val(trace))); }
double request_gamma(value unit) { return request->gamma; }
double request_magnitude(value unit) { return request->magnitude; }
double request_past_end(value unit) { return request->past_end; }

value request_drop(value steps) {
  request->dropped = Long_val(steps);
  return Val_unit;
}

value request_copy_stamps(value trace, value row) {
  for (size_t t = 0; t < Wosize_val(row); t++)
    ((double *)row)[t] = element(&request->extent.stamps, Long_val(trace), request->dropped + t);
  return Val_unit;
}

static size_t node_bytes(void) { return request->formula.node_count * sizeof(veriltl_node); }
static size_t number_bytes(void) { return request->formula.number_count * sizeof(double); }

value request_copy_formula(value nodes, value numbers) {
  memcpy(Bytes_val(nodes), request->formula.nodes, node_bytes());
  if (number_bytes()) memcpy(Bytes_val(numbers), request->formula.numbers, number_bytes());
  return Val_unit;
}

static bool same_bytes(value bytes, const void *data, size_t size) {
  return caml_string_length(bytes) == size && (!size || !memcmp(Bytes_val(bytes), data, size));
}

value request_has_formula(value nodes, value numbers) {
  return Val_bool(same_bytes(numbers, request->formula.numbers, number_bytes()) &&
                  same_bytes(nodes, request->formula.nodes, node_bytes()));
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

static struct place place_of(value pair) {
  return (struct place){Int_val(Field(pair, 0)), Long_val(Field(pair, 1))};
}

/* Arguments past those that a kernel could use all go to one spare slot. */
static struct argument *argument_at(value position, enum argument_kind kind) {
  struct argument *argument = &arguments[min(Long_val(position), MAX_ARGUMENTS)];
  argument->kind = kind;
  return argument;
}

value calls_scalar(value position, double number) {
  argument_at(position, SCALAR)->number = number;
  return Val_unit;
}

value calls_along(value position, value place, value offset) {
  struct argument *argument = argument_at(position, ALONG);
  argument->place = place_of(place);
  argument->offset = Long_val(offset);
  return Val_unit;
}

value calls_origin(value position, value place) {
  struct argument *argument = argument_at(position, ORIGIN);
  argument->place = place_of(place);
  argument->offset = 0;
  return Val_unit;
}

value calls_via(value position, value place, value indices, value bound) {
  struct argument *argument = argument_at(position, VIA);
  argument->place = place_of(place);
  argument->indices = place_of(indices);
  argument->bound = Long_val(bound);
  return Val_unit;
}

value calls_add(value mode, value family, value member, value count, value repeats,
                value downward) {
  int kernel = find_kernel(Int_val(mode), Long_val(family), Long_val(member));
  return Val_bool(enqueue(queue, kernel, arguments, min(Long_val(count), MAX_ARGUMENTS),
                          Long_val(repeats), Bool_val(downward)));
}

value heap_can_map(value bytes) { return Val_bool(can_map(Long_val(bytes))); }

value heap_trim(value unit) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return Val_unit;
}
