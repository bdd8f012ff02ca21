/* The exported functions. A request is checked, answered by the exported OCaml with a script, and
 * then replayed on every trace. */
#include <fenv.h>
#include <stdlib.h>

#include "replay.h"
#include "runtime.h"

/* Only a signal that turns out not to be finite makes a request pay for the two tries. */
static void answer(struct request *request) {
  request->for_tries = request->task < BOUNDS && has_executed(request);
  if (!ask_ocaml(request, "score") || !request->script) return;
  struct request tries = *request;
  replay(request, NULL);
  if (request->status != VERILTL_NOT_FINITE ||
      request->error.signal >= request->formula.signal_count)
    return;
  tries.for_tries = true;
  tries.script = NULL;
  ask_ocaml(&tries, "score");
  request->status = tries.status;
  request->error = tries.error;
  if (tries.status == VERILTL_OK) replay(request, &tries);
  free(tries.script);
}

static int submit(struct request *request, const veriltl_formula *formula,
                  const veriltl_extent *extent, veriltl_error *error) {
  /* The host may have changed the rounding, or asked for tiny numbers to be flushed to zero. */
  fenv_t callers;
  fegetenv(&callers);
  fesetenv(FE_DFL_ENV);
  request->error.signal = request->error.trace = request->error.step = -1;
  if (!formula || !extent) {
    fail(request, VERILTL_BAD_ARGUMENT, "the %s is null", formula ? "extent" : "formula");
  } else {
    request->formula = *formula;
    request->extent = *extent;
    if (check_request(request)) answer(request);
    free(request->script);
  }
  if (request->status != VERILTL_OK && error) *error = request->error;
  fesetenv(&callers);
  return request->status;
}

int veriltl_eval(const veriltl_formula *formula, const veriltl_array *arrays,
                 const veriltl_extent *extent, const veriltl_array *out, veriltl_error *error) {
  struct request request = {.task = EVAL, .arrays = arrays, .out = out};
  return submit(&request, formula, extent, error);
}

int veriltl_eval_rows(const veriltl_formula *formula, const veriltl_array *arrays,
                      const veriltl_extent *extent, const veriltl_array *out,
                      veriltl_error *error) {
  struct request request = {.task = EVAL_ROWS, .arrays = arrays, .out = out};
  return submit(&request, formula, extent, error);
}

int veriltl_loss(const veriltl_formula *formula, const veriltl_array *arrays,
                 const veriltl_extent *extent, int style, double past_end, double gamma,
                 const veriltl_array *out, veriltl_error *error) {
  struct request request = {.task = LOSS, .arrays = arrays, .out = out,
                            .style = style, .past_end = past_end, .gamma = gamma};
  return submit(&request, formula, extent, error);
}

int veriltl_loss_rows(const veriltl_formula *formula, const veriltl_array *arrays,
                      const veriltl_extent *extent, int style, double past_end, double gamma,
                      const veriltl_array *out, veriltl_error *error) {
  struct request request = {.task = LOSS_ROWS, .arrays = arrays, .out = out,
                            .style = style, .past_end = past_end, .gamma = gamma};
  return submit(&request, formula, extent, error);
}

int veriltl_gradient(const veriltl_formula *formula, const veriltl_array *arrays,
                     const veriltl_extent *extent, int style, double past_end, double gamma,
                     const veriltl_array *out, const veriltl_array *gradients,
                     const veriltl_array *weights, veriltl_error *error) {
  struct request request = {.task = GRADIENT, .arrays = arrays, .out = out,
                            .gradients = gradients,
                            .weights = weights && weights->address ? weights : NULL,
                            .style = style, .past_end = past_end, .gamma = gamma};
  return submit(&request, formula, extent, error);
}

int veriltl_bounds(const veriltl_formula *formula, const veriltl_extent *extent, int style,
                   double *bounds, veriltl_error *error) {
  struct request request = {.task = BOUNDS, .style = style, .past_end = 1, .bounds = bounds};
  return submit(&request, formula, extent, error);
}

int veriltl_rounding(const veriltl_formula *formula, const veriltl_extent *extent, int style,
                     double gamma, double magnitude, double *bound, veriltl_error *error) {
  struct request request = {.task = ROUNDING, .style = style, .past_end = 1, .gamma = gamma,
                            .magnitude = magnitude, .bounds = bound};
  return submit(&request, formula, extent, error);
}

const char *veriltl_instruction_set(int position) {
  const struct instruction_set *set = usable_set(position);
  return set ? set->name : NULL;
}

int veriltl_choose_instruction_set(int position) { return choose_set(position); }
