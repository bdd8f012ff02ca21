#include "stamps.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "wording.h"

/* The first `steps` of one trace. */
struct trace {
  const void *data;
  int64_t kind, steps;
  const double *elapsed;
};

static struct trace trace_of(const veriltl_clock *clock, const double *elapsed, int64_t trace,
                             int64_t steps) {
  int64_t first = trace * clock->shape[clock->rank];
  int64_t size = clock->kind == VERILTL_DOUBLES || clock->kind == VERILTL_INT64S ? 8 : 4;
  return (struct trace){(char *)clock->address + first * size, clock->kind, steps, elapsed + first};
}

static bool has_integers(const struct trace *trace) { return trace->kind >= VERILTL_INT32S; }

static int64_t integer_at(const struct trace *trace, int64_t t) {
  if (trace->kind == VERILTL_INT32S) return ((const int32_t *)trace->data)[t];
  if (trace->kind == VERILTL_UINT32S) return ((const uint32_t *)trace->data)[t];
  return ((const int64_t *)trace->data)[t];
}

static inline double real_at(const struct trace *trace, int64_t t) {
  if (has_integers(trace))
    return integer_at(trace, t) == INT64_MIN ? NAN : (double)integer_at(trace, t);
  return trace->kind == VERILTL_DOUBLES ? ((const double *)trace->data)[t]
                                        : ((const float *)trace->data)[t];
}

static bool is_whole(double number) { return fabs(number) >= 0x1p52 || (int64_t)number == number; }

static bool all_whole(const struct trace *trace) {
  for (int64_t t = 0; t < trace->steps; t++)
    if (!is_whole(real_at(trace, t))) return false;
  return true;
}

/* The unit in the last place of a number of the trace's type. Integers become doubles. */
static inline double spacing(const struct trace *trace, double number) {
  union { double number; uint64_t bits; } power = {number};
  power.bits &= UINT64_C(0x7ff) << 52;
  static const double units[] = {0x1p-10, 0x1p-23, 0x1p-52}, least[] = {0x1p-24, 0x1p-149, 0};
  int type = has_integers(trace) ? VERILTL_DOUBLES : trace->kind;
  return power.number * units[type] > least[type] ? power.number * units[type] : least[type];
}

/* The shortest time that passes between two steps. */
static double shortest_gap(const struct trace *trace) {
  double shortest = INFINITY;
  for (int64_t t = 1; t < trace->steps; t++) {
    double gap = trace->elapsed[t] - trace->elapsed[t - 1];
    if (0 < gap && gap < shortest) shortest = gap;
  }
  return shortest;
}

/* These give the first step that is at fault, or `steps`. */

static int64_t count_integers(const struct trace *trace, double reach, double *elapsed) {
  int64_t pause = reach < 0x1p60 ? INT64_C(4) << ilogb(fmax(reach, 1)) : INT64_MAX;
  uint64_t total = 0;
  for (int64_t t = 0; t < trace->steps; t++) {
    int64_t gap = t ? (uint64_t)integer_at(trace, t) - (uint64_t)integer_at(trace, t - 1) : 0;
    if (gap < 0 || integer_at(trace, t) == INT64_MIN) return t;
    elapsed[t] = total += gap < pause ? gap : pause;
  }
  return trace->steps;
}

static int64_t count_floats(const struct trace *trace, double reach, double *elapsed) {
  int64_t repeat = 0;
  for (int64_t t = 0; t < trace->steps; t++) {
    double stamp = real_at(trace, t), before = t ? real_at(trace, t - 1) : -INFINITY;
    elapsed[t] = stamp - real_at(trace, 0);
    if (!isfinite(elapsed[t]) || stamp < before) return t;
    if (stamp == before && (!repeat || fabs(stamp) > fabs(real_at(trace, repeat)))) repeat = t;
  }
  if (!repeat || !reach || trace->kind == VERILTL_DOUBLES) return trace->steps;
  /* Stamps that a narrow type has run together did not repeat. */
  double unit = spacing(trace, real_at(trace, repeat));
  return unit > 1 || (shortest_gap(trace) <= unit && !all_whole(trace)) ? repeat : trace->steps;
}

static struct phrase written(const struct trace *trace, int64_t t) {
  if (!has_integers(trace)) return decimal(real_at(trace, t), trace->kind != VERILTL_DOUBLES);
  struct phrase phrase;
  snprintf(phrase.text, sizeof phrase.text, "%" PRId64, integer_at(trace, t));
  return phrase;
}

#define REFUSE(...) \
  (snprintf(error->message, sizeof error->message, __VA_ARGS__), VERILTL_BAD_ARGUMENT)

static int refuse(const struct trace *trace, int64_t t, struct phrase where, veriltl_error *error) {
  double stamp = real_at(trace, t);
  if (!isfinite(stamp - real_at(trace, 0)))
    return REFUSE("times is %s at %s", isnan(stamp) ? "NaN" : "infinite", where.text);
  if (has_integers(trace) || stamp != real_at(trace, t - 1))
    return REFUSE("times must rise or repeat, but falls from %.24s to %.24s at %.80s",
                  written(trace, t - 1).text, written(trace, t).text, where.text);
  return REFUSE("times repeats %.24s at %.80s. float%d is too coarse for stamps so large: use "
                "float64, or count from 0",
                written(trace, t).text, where.text, trace->kind == VERILTL_HALVES ? 16 : 32);
}

int veriltl_elapsed(const veriltl_clock *clock, const int64_t *lengths, double reach,
                    double *elapsed, veriltl_error *error) {
  int64_t traces = 1, steps = clock->shape[clock->rank];
  for (int64_t axis = 0; axis < clock->rank; axis++) traces *= clock->shape[axis];
  for (int64_t k = 0; k < traces; k++, elapsed += steps) {
    int64_t length = lengths && 0 <= lengths[k] && lengths[k] < steps ? lengths[k] : steps;
    struct trace trace = trace_of(clock, elapsed - k * steps, k, length);
    int64_t t = (has_integers(&trace) ? count_integers : count_floats)(&trace, reach, elapsed);
    if (t < length) return refuse(&trace, t, step_of_trace(t, k, clock->shape, clock->rank), error);
    for (; t < steps; t++) elapsed[t] = 0;
  }
  return VERILTL_OK;
}

/* Whether one period explains every gap, but for rounding. */
static bool is_even(const struct trace *trace) {
  double low = 0, high = INFINITY;
  for (int64_t t = 1; t < trace->steps && low <= high; t++) {
    double gap = trace->elapsed[t] - trace->elapsed[t - 1];
    double stamp = real_at(trace, t), size = real_at(trace, t - 1);
    if (fabs(stamp) > fabs(size)) size = stamp;
    double error = spacing(trace, size) + 2 * spacing(trace, trace->elapsed[t]);
    if (gap - error > low) low = gap - error;
    if (gap + error < high) high = gap + error;
  }
  return low <= high;
}

/* The specification imagines a step beyond each end of a trace, as far out as the next is in. Those
 * are -1 and `steps` here. The sums are the very ones that the library computes. */
static inline double distance(const struct trace *trace, int64_t from, int64_t to) {
  const double *at = trace->elapsed;
  int64_t last = trace->steps - 1;
  if (from < 0) return at[to > last ? last : to] - at[0] + (at[1] - at[0]);
  return to > last ? at[last] - at[from] + (at[last] - at[last - 1]) : at[to] - at[from];
}

/* How far rounding may have moved a distance: half a unit for each stamp, and one for the time that
 * was added to the first stamp to get them. An even clock may be a running sum, and gets what `dt`
 * gets, too. */
static double tolerance(const struct trace *trace, bool even, int64_t from, int64_t to,
                        double end) {
  int64_t last = trace->steps - 1, i = from < 0 ? 0 : from, j = to > last ? last : to;
  double counted = spacing(trace, trace->elapsed[j + (j == 0)]);
  if (has_integers(trace)) return counted > 1 ? counted : 0;
  double a = real_at(trace, i), b = real_at(trace, j);
  bool imagined = i != from || j != to;
  if (is_whole(a) && is_whole(b) && !imagined) return 0;
  double own = (spacing(trace, a) + spacing(trace, b)) / 2 + (even ? 3 : 1) * counted;
  return (1 + imagined) * own + fabs(end) * (even ? 1e-9 : 0x1p-52);
}

/* For each step, only the distance to it that misses the end most narrowly can count. A miss is
 * forgiven up to a quarter of the shortest `gap`, and no other comes within three. No tolerance is
 * above the `widest`, which spares most of them being worked out. */
static veriltl_leeway leeway_of(const struct trace *trace, bool even, double gap, double end) {
  double size = fmax(fabs(real_at(trace, 0)), fabs(real_at(trace, trace->steps - 1)));
  double widest = fmin(gap / 4, 16 * spacing(trace, size) + 2e-9 * fabs(end));
  double least = end, excluded = INFINITY;
  for (int64_t from = -1, to = 0; to <= trace->steps; to++) {
    int64_t latest = to < trace->steps ? to : to - 1;
    if (end > 0) {
      while (from < latest && distance(trace, from + 1, to) > end) from++;
    } else {
      while (from < latest && distance(trace, from, to) >= -end) from++;
    }
    double x = end > 0 ? distance(trace, from, to) : -distance(trace, from, to);
    if (x <= end) continue;
    if (x > least && x - end <= widest && x &&
        x - end <= tolerance(trace, even, from, to, end))
      least = x;
    x += x <= least ? gap / 2 : 0;
    if (x < excluded) excluded = x;
  }
  return (veriltl_leeway){least, fmax(least, nextafter(excluded, -INFINITY))};
}

void veriltl_find_leeway(const veriltl_clock *clock, const double *elapsed, int64_t number,
                         int64_t steps, const double *ends, int64_t count, veriltl_leeway *found) {
  struct trace trace = trace_of(clock, elapsed, number, steps);
  bool exact = steps < 2 ||
               (has_integers(&trace) ? trace.elapsed[steps - 1] < 0x1p53 : all_whole(&trace));
  bool even = !exact && is_even(&trace);
  double gap = exact ? 0 : shortest_gap(&trace);
  for (int64_t e = 0; e < count; e++) {
    double end = ends[e];
    if (exact) found[e] = (veriltl_leeway){end, fmax(end, nextafter(floor(end) + 1, -INFINITY))};
    else found[e] = end ? leeway_of(&trace, even, gap, end) : (veriltl_leeway){0, 0};
  }
}
