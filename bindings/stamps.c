#include "stamps.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "wording.h"

/* How far the difference of two stamps may be off, in units in the last place of the largest. */
enum { ULPS = 4 };

struct times { const void *data; int kind; };

static bool is_whole(struct times times) { return times.kind >= VERILTL_INT32S; }

static int64_t whole_at(struct times times, int64_t i) {
  if (times.kind == VERILTL_INT32S) return ((const int32_t *)times.data)[i];
  if (times.kind == VERILTL_UINT32S) return ((const uint32_t *)times.data)[i];
  return ((const int64_t *)times.data)[i];
}

static double real_at(struct times times, int64_t i) {
  if (is_whole(times)) return whole_at(times, i);
  return times.kind == VERILTL_DOUBLES ? ((const double *)times.data)[i]
                                       : ((const float *)times.data)[i];
}

static double between(struct times times, int64_t from, int64_t to) {
  if (!is_whole(times)) return real_at(times, to) - real_at(times, from);
  return (int64_t)((uint64_t)whole_at(times, to) - (uint64_t)whole_at(times, from));
}

/* The unit in the last place of a stamp. Whole stamps are rounded only as doubles. */
static double spacing(struct times times, double stamp) {
  int digits = times.kind == VERILTL_HALVES ? 11 : times.kind == VERILTL_SINGLES ? 24 : 53;
  double least_normal = digits == 11 ? 0x1p-14 : digits == 24 ? 0x1p-126 : 0x1p-1022;
  return ldexp(1, ilogb(fmax(fabs(stamp), least_normal)) + 1 - digits);
}

static struct phrase written(struct times times, int64_t i) {
  if (!is_whole(times)) return decimal(real_at(times, i), times.kind != VERILTL_DOUBLES);
  struct phrase phrase;
  snprintf(phrase.text, sizeof phrase.text, "%" PRId64, whole_at(times, i));
  return phrase;
}

#define REFUSE(...) \
  (snprintf(error->message, sizeof error->message, __VA_ARGS__), VERILTL_BAD_ARGUMENT)

static int refuse(struct times times, int64_t i, struct phrase where, veriltl_error *error) {
  double stamp = real_at(times, i);
  if (!isfinite(stamp))
    return REFUSE("times is %s at %s", isnan(stamp) ? "NaN" : "infinite", where.text);
  if (between(times, i - 1, i) != 0)
    return REFUSE("times must rise, but falls from %.24s to %.24s at %s",
                  written(times, i - 1).text, written(times, i).text, where.text);
  if (times.kind >= VERILTL_DOUBLES || spacing(times, stamp) <= 1e-3)
    return REFUSE("times must rise, but repeats %.24s at %s", written(times, i).text, where.text);
  return REFUSE("times must rise, but repeats %.24s at %.80s. float%d is too coarse for stamps so "
                "large: use float64, or count from 0",
                written(times, i).text, where.text, times.kind == VERILTL_HALVES ? 16 : 32);
}

int veriltl_stamps(const void *data, int kind, const int64_t *shape, int64_t rank,
                   const int64_t *lengths, double *elapsed, double *slack, veriltl_error *error) {
  struct times times = {data, kind};
  int64_t traces = 1, steps = shape[rank];
  for (int64_t axis = 0; axis < rank; axis++) traces *= shape[axis];
  double largest = 0, nearest = 1e300;
  for (int64_t trace = 0; trace < traces; trace++) {
    for (int64_t step = 0, i = trace * steps; step < steps; step++, i++) {
      elapsed[i] = between(times, i - step, i);
      if (lengths && step >= lengths[trace]) continue;
      double gap = step ? elapsed[i] - elapsed[i - 1] : INFINITY;
      if (!(isfinite(elapsed[i]) && gap > 0))
        return refuse(times, i, step_of_trace(step, trace, shape, rank), error);
      double size = fabs(is_whole(times) ? elapsed[i] : real_at(times, i));
      if (size > largest) largest = size;
      if (gap < nearest) nearest = gap;
    }
  }
  /* Stamps that are exact but coarse must not reach the next sample. Powers of two recur, so that
   * one program serves many batches. */
  *slack = fmin(ULPS * spacing(times, largest), ldexp(1, ilogb(nearest) - 2));
  return VERILTL_OK;
}

double veriltl_first_end(double time, double slack) {
  return slack ? fmax(time - slack, time / 2) * (1 - 0x1p-50) : time;
}

double veriltl_last_end(double time, double slack) {
  return slack ? (time + slack) * (1 + 0x1p-50) : time;
}

/* Stamps so coarse that the slack would cancel a short shift back must not do so. */
double veriltl_shift_time(double time, double slack) {
  double moved = time < 0 ? fmin(time + slack, time / 2) : time + slack;
  return slack ? moved + fabs(moved) * 0x1p-50 : time;
}
