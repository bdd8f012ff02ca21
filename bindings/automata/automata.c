/* The entry points of veriltl_automaton.h, and the externals of ocaml/automata.ml. */
#define CAML_NAME_SPACE
#include <caml/mlvalues.h>
#include <fenv.h>
#include <stdlib.h>
#include <string.h>

#include "primitives.h"
#include "runtime.h"
#include "veriltl_automaton.h"

struct question {
  const int64_t *sizes;
  veriltl_words *out;
};

static bool check_question(struct request *request, const veriltl_formula *formula,
                           const struct question *question) {
  if (!formula || !question->out || (!question->sizes && formula->signal_count))
    return fail(request, VERILTL_BAD_ARGUMENT, "the formula, the sizes or the output is null");
  request->formula = *formula;
  if (!check_formula(request)) return false;
  for (int64_t j = 0; j < formula->signal_count; j++)
    if (question->sizes[j] < 1 || question->sizes[j] > VERILTL_MAX_VALUES)
      return fail(request, VERILTL_BAD_ARGUMENT, "a variable must have from 1 to %d values",
                  VERILTL_MAX_VALUES);
  return true;
}

static int ask(const char *service, const veriltl_formula *formula, struct question question,
               veriltl_error *error) {
  struct request request = {.subject = &question, .error = {.signal = -1, .trace = -1, .step = -1}};
  fenv_t callers;
  fegetenv(&callers);
  fesetenv(FE_DFL_ENV);
  if (check_question(&request, formula, &question)) ask_ocaml(&request, service);
  if (request.status != VERILTL_OK && error) *error = request.error;
  fesetenv(&callers);
  return request.status;
}

int veriltl_automaton(const veriltl_formula *formula, const int64_t *sizes, veriltl_words *out,
                      veriltl_error *error) {
  return ask("automaton", formula, (struct question){sizes, out}, error);
}

int veriltl_outlook(const veriltl_formula *formula, const int64_t *sizes, veriltl_words *out,
                    veriltl_error *error) {
  return ask("outlook", formula, (struct question){sizes, out}, error);
}

void veriltl_free_words(int32_t *words) { free(words); }

static const struct question *shown_question(void) { return shown_request()->subject; }

value automaton_max_states(value unit) { return Val_long(VERILTL_MAX_STATES); }
value automaton_max_work(value unit) { return Val_long(VERILTL_MAX_WORK); }
value automaton_max_outlook(value unit) { return Val_long(VERILTL_MAX_OUTLOOK); }
value automaton_size_of(value j) { return Val_long(shown_question()->sizes[Long_val(j)]); }

value automaton_blame_node(value position) {
  shown_request()->error.signal = Long_val(position);
  return Val_unit;
}

value automaton_submit(value bytes) {
  veriltl_words *out = shown_question()->out;
  out->count = caml_string_length(bytes) / sizeof(int32_t);
  out->words = malloc(caml_string_length(bytes));
  if (out->words) memcpy(out->words, Bytes_val(bytes), caml_string_length(bytes));
  return Val_bool(out->words);
}
