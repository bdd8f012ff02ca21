/* The entry point, and the primitives of ocaml/probability.ml. */
#define CAML_NAME_SPACE
#include <caml/mlvalues.h>
#include <fenv.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "numbers.h"
#include "primitives.h"
#include "runtime.h"

#define REQUIRE(condition, ...) \
  if (!(condition)) return fail(request, VERILTL_BAD_ARGUMENT, __VA_ARGS__)

static bool check_variables(struct request *request, const veriltl_variable *variables) {
  const veriltl_formula *formula = &request->formula;
  REQUIRE(!request->extent.start && !request->extent.every_step && !formula->term_count,
          "a probability is for step 0 alone, and has no terms");
  REQUIRE(variables || !formula->signal_count, "the variables are null");
  veriltl_signal unused = {0, 0};
  for (int64_t v = 0; v < formula->signal_count; v++) {
    veriltl_variable variable = variables[v];
    veriltl_signal signal = formula->signals[v];
    veriltl_input input = formula->inputs[signal.array];
    REQUIRE(VERILTL_CERTAIN <= variable.law && variable.law <= VERILTL_LOGITS,
            "variable %" PRId64 " has an unknown law", v);
    REQUIRE(variable.law < VERILTL_PROBABILITIES ? variable.size == 2 : variable.size > 0,
            "variable %" PRId64 " cannot have %" PRId64 " values", v, variable.size);
    REQUIRE(!input.constant && count_numbers(variable) <= input.elements - signal.element,
            "variable %" PRId64 " does not find its numbers at each step of its array", v);
    REQUIRE(signal.array > unused.array ||
                (signal.array == unused.array && signal.element >= unused.element),
            "the numbers of variable %" PRId64 " must follow those of the one before", v);
    unused = (veriltl_signal){signal.array, signal.element + count_numbers(variable)};
  }
  return true;
}

int veriltl_probability(const veriltl_formula *formula, const veriltl_variable *variables,
                        const veriltl_array *arrays, const veriltl_extent *extent, int logarithm,
                        const veriltl_array *out, const veriltl_array *gradients,
                        veriltl_error *error) {
  struct question question = {variables, logarithm, NULL};
  /* The arrays are checked as those of an unsmoothed score are. */
  struct request request = {.task = gradients ? GRADIENT : LOSS, .arrays = arrays, .out = out,
                            .gradients = gradients, .past_end = 1, .subject = &question,
                            .error = {.signal = -1, .trace = -1, .step = -1}};
  fenv_t callers;
  fegetenv(&callers);
  fesetenv(FE_DFL_ENV);
  if (!formula || !extent) {
    fail(&request, VERILTL_BAD_ARGUMENT, "the %s is null", formula ? "extent" : "formula");
  } else {
    request.formula = *formula;
    request.extent = *extent;
    if (check_request(&request) && check_variables(&request, variables) &&
        ask_ocaml(&request, "probability") && extent->batch > 0)
      play(&request);
    free(question.tape);
    /* The nodes that close a part come after the formula's own, and stand for the whole. */
    if (request.status == VERILTL_TOO_LARGE)
      request.error.signal = min(request.error.signal, formula->node_count - 1);
  }
  if (request.status != VERILTL_OK && error) *error = request.error;
  fesetenv(&callers);
  return request.status;
}

static struct question *question(void) { return shown_request()->subject; }

value probability_logarithm(value unit) { return Val_bool(question()->logarithm); }
value probability_max_arcs(value unit) { return Val_long(VERILTL_MAX_ARCS); }

value probability_copy_variables(value bytes) {
  size_t size = caml_string_length(bytes);
  if (size) memcpy(Bytes_val(bytes), question()->variables, size);
  return Val_unit;
}

/* The tape is copied, since it is played without the lock, and OCaml may then move or free it. */
value probability_submit(value bytes) {
  struct tape *tape = question()->tape = malloc(caml_string_length(bytes));
  if (tape) memcpy(tape, String_val(bytes), caml_string_length(bytes));
  return Val_bool(tape);
}
