/* The exported functions: each describes its call, has it checked, and runs it. */
#include <stdarg.h>
#include <stdio.h>

#include "call.h"

bool fail(struct call *call, int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(call->error.message, sizeof call->error.message, format, arguments);
  va_end(arguments);
  call->status = status;
  return false;
}

static int submit(struct call *call, const veriltl_formula *formula, const veriltl_extent *extent,
                  veriltl_error *error) {
  call->error.signal = call->error.trace = call->error.step = -1;
  if (!formula || !extent) {
    fail(call, VERILTL_BAD_ARGUMENT, "the %s is null", formula ? "extent" : "formula");
  } else {
    call->formula = *formula;
    call->extent = *extent;
    if (check_call(call)) run_call(call);
  }
  if (call->status != VERILTL_OK && error) *error = call->error;
  return call->status;
}

int veriltl_eval(const veriltl_formula *formula, const veriltl_array *signals,
                 const veriltl_extent *extent, const veriltl_array *out, veriltl_error *error) {
  struct call call = {.task = EVAL, .signals = signals, .out = out, .bump = true};
  return submit(&call, formula, extent, error);
}

int veriltl_eval_rows(const veriltl_formula *formula, const veriltl_array *signals,
                      const veriltl_extent *extent, const veriltl_array *out,
                      veriltl_error *error) {
  struct call call = {.task = EVAL_ROWS, .signals = signals, .out = out, .bump = true};
  return submit(&call, formula, extent, error);
}

int veriltl_loss(const veriltl_formula *formula, const veriltl_array *signals,
                 const veriltl_extent *extent, int bump, double past_end, double gamma,
                 const veriltl_array *out, veriltl_error *error) {
  struct call call = {.task = LOSS, .signals = signals, .out = out,
                      .bump = bump, .past_end = past_end, .gamma = gamma};
  return submit(&call, formula, extent, error);
}

int veriltl_loss_rows(const veriltl_formula *formula, const veriltl_array *signals,
                      const veriltl_extent *extent, int bump, double past_end, double gamma,
                      const veriltl_array *out, veriltl_error *error) {
  struct call call = {.task = LOSS_ROWS, .signals = signals, .out = out,
                      .bump = bump, .past_end = past_end, .gamma = gamma};
  return submit(&call, formula, extent, error);
}

int veriltl_gradient(const veriltl_formula *formula, const veriltl_array *signals,
                     const veriltl_extent *extent, int bump, double past_end, double gamma,
                     const veriltl_array *out, const veriltl_array *gradients,
                     veriltl_error *error) {
  struct call call = {.task = GRADIENT, .signals = signals, .out = out, .gradients = gradients,
                      .bump = bump, .past_end = past_end, .gamma = gamma};
  return submit(&call, formula, extent, error);
}

int veriltl_bounds(const veriltl_formula *formula, int bump, int64_t steps, double *bounds,
                   veriltl_error *error) {
  struct call call = {.task = BOUNDS, .bump = bump, .bounds = bounds};
  return submit(&call, formula, &(veriltl_extent){.steps = steps}, error);
}
