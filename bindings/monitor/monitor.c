/* The monitor's entry points, and the externals of monitor_order.ml. */
#define CAML_NAME_SPACE
#include <caml/mlvalues.h>
#include <fenv.h>
#include <string.h>

#include "columns.h"
#include "primitives.h"
#include "runtime.h"
#include "veriltl_monitor.h"

/* In the order of the constructors of Monitor_order.verb. */
enum verb { NEW, STEP, RESET, AGES, COPY, SAVE, LOAD, FREE };

struct order {
  enum verb verb;
  veriltl_monitor monitor;
  int64_t start, batch, count; /* `count` is that of the roots, or of the bytes */
  const int64_t *indices;      /* the roots */
  const double *signals, *stamps;
  const uint8_t *source; /* the mask, or the bytes to load */
  uint8_t *target;       /* the flags, or the bytes to save */
  double *numbers;
  int64_t *answers; /* the new monitor, the ages, or the size */
};

/* OCaml's integers have 63 bits, so a wider argument becomes one that every check refuses. */
static value whole(int64_t n) { return Val_long(n < Min_long || n > Max_long ? Min_long : n); }

static struct order *order(void) { return shown_request()->subject; }

value monitor_verb(value unit) { return Val_int(order()->verb); }
value monitor_number(value unit) { return whole(order()->monitor); }
value monitor_start(value unit) { return whole(order()->start); }
value monitor_batch(value unit) { return whole(order()->batch); }
value monitor_count(value unit) { return whole(order()->count); }
value monitor_has_signals(value unit) { return Val_bool(order()->signals); }
value monitor_has_stamps(value unit) { return Val_bool(order()->stamps); }
value monitor_index(value i) { return whole(order()->indices[Long_val(i)]); }
double monitor_signal(value i) { return order()->signals[Long_val(i)]; }
double monitor_stamp(value trace) { return order()->stamps[Long_val(trace)]; }

value monitor_is_masked(value trace) {
  return Val_bool(!order()->source || order()->source[Long_val(trace)]);
}

value monitor_answer(value i, value n) {
  order()->answers[Long_val(i)] = Long_val(n);
  return Val_unit;
}

value monitor_report(value position, value stride, value holds, value decided, double robustness,
                     double lower, double upper) {
  const struct order *step = order();
  int64_t i = Long_val(position), plane = Long_val(stride);
  step->numbers[i] = robustness;
  step->numbers[plane + i] = lower;
  step->numbers[2 * plane + i] = upper;
  step->target[i] = Bool_val(holds);
  step->target[plane + i] = Bool_val(decided);
  return Val_unit;
}

value monitor_take_signals(value position, value column) {
  memcpy((double *)column, order()->signals + Long_val(position), Bosize_val(column));
  return Val_unit;
}

/* The columns are the three numbers and then the two flags, which hold where they are positive. */
value monitor_report_lanes(value position, value stride, value count, value columns) {
  const struct order *step = order();
  int64_t first = Long_val(position), plane = Long_val(stride), lanes = Long_val(count);
  for (int k = 0; k < 5; k++) {
    const double *column = (const double *)Field(columns, k);
    int64_t apart = lanes_of(Field(columns, k)) == lanes;
    if (k >= 3) {
      uint8_t *flags = step->target + (k - 3) * plane + first;
      for (int64_t i = 0; i < lanes; i++) flags[i] = column[i * apart] > 0;
    } else {
      double *numbers = step->numbers + k * plane + first;
      if (apart) memcpy(numbers, column, lanes * sizeof *numbers);
      else for (int64_t i = 0; i < lanes; i++) numbers[i] = *column;
    }
  }
  return Val_unit;
}

value monitor_take_bytes(value bytes) {
  if (caml_string_length(bytes)) memcpy(Bytes_val(bytes), order()->source, caml_string_length(bytes));
  return Val_unit;
}

value monitor_give_bytes(value string) {
  memcpy(order()->target, String_val(string), caml_string_length(string));
  return Val_unit;
}

value monitor_locate(value trace, value step, value signal, double number) {
  veriltl_error *error = &shown_request()->error;
  error->trace = Long_val(trace);
  error->step = Long_val(step);
  error->signal = Long_val(signal);
  error->value = number;
  return Val_unit;
}

value monitor_fail_for_gap(value message) {
  fail(shown_request(), VERILTL_NOT_FINITE, "%s", String_val(message));
  return Val_unit;
}

/* `present` says that no address which the verb needs is null. */
static int submit(struct order order, bool present, const veriltl_formula *formula,
                  veriltl_error *error) {
  struct request request = {.subject = &order, .error = {.signal = -1, .trace = -1, .step = -1}};
  fenv_t callers;
  fegetenv(&callers);
  fesetenv(FE_DFL_ENV);
  if (formula) request.formula = *formula;
  if (!present) fail(&request, VERILTL_BAD_ARGUMENT, "an address that is needed is null");
  else if (!formula || check_formula(&request)) ask_ocaml(&request, "monitor");
  if (request.status != VERILTL_OK && error) *error = request.error;
  fesetenv(&callers);
  return request.status;
}

int veriltl_monitor_new(const veriltl_formula *formula, const int64_t *roots, int64_t root_count,
                        int64_t start, int64_t batch, veriltl_monitor *monitor,
                        veriltl_error *error) {
  struct order order = {NEW, .start = start, .batch = batch, .count = root_count, .indices = roots,
                        .answers = monitor};
  return submit(order, formula && (roots || !root_count) && monitor, formula, error);
}

int veriltl_monitor_step(veriltl_monitor monitor, const double *signals, const double *stamps,
                         double *numbers, uint8_t *flags, veriltl_error *error) {
  struct order order = {STEP, monitor, .signals = signals, .stamps = stamps, .numbers = numbers,
                        .target = flags};
  return submit(order, numbers && flags, NULL, error);
}

int veriltl_monitor_reset(veriltl_monitor monitor, const uint8_t *mask, veriltl_error *error) {
  return submit((struct order){RESET, monitor, .source = mask}, true, NULL, error);
}

int veriltl_monitor_ages(veriltl_monitor monitor, int64_t *ages, veriltl_error *error) {
  return submit((struct order){AGES, monitor, .answers = ages}, ages, NULL, error);
}

int veriltl_monitor_copy(veriltl_monitor monitor, veriltl_monitor *copy, veriltl_error *error) {
  return submit((struct order){COPY, monitor, .answers = copy}, copy, NULL, error);
}

int veriltl_monitor_save(veriltl_monitor monitor, uint8_t *bytes, int64_t capacity, int64_t *size,
                         veriltl_error *error) {
  struct order order = {SAVE, monitor, .count = capacity, .target = bytes, .answers = size};
  return submit(order, (bytes || capacity <= 0) && size, NULL, error);
}

int veriltl_monitor_load(veriltl_monitor monitor, const uint8_t *bytes, int64_t size,
                         veriltl_error *error) {
  return submit((struct order){LOAD, monitor, .count = size, .source = bytes}, bytes, NULL, error);
}

void veriltl_monitor_free(veriltl_monitor monitor) {
  submit((struct order){FREE, monitor, .count = 0}, true, NULL, NULL);
}
