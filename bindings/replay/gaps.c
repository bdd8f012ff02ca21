#include "gaps.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The search of one trace for a gap to name in an error. Values that are not finite are ranked:
 * infinite ones first, then by signal and step. From rank `open` on, `filling` stands for them. */
struct inquiry {
  int64_t open, first_filled, last_open; /* the last two are the ranks that a run has met */
  double filling;
  struct fault suspect; /* the value of rank last_open */
};

static int64_t rank_of(const struct request *request, bool gap, int64_t signal, int64_t t) {
  return (gap * request->formula.signal_count + signal) * request->longest + t;
}

void fill_flag(struct visit *visit, const struct row *row, int64_t count) {
  const struct block *block = &visit->block;
  int64_t ones[MAX_LANES];
  for (int lane = 0; lane < block->lanes; lane++) {
    int64_t trace = block->first + min(lane, block->traces - 1);
    if (row->number == EXECUTED) ones[lane] = steps_executed(visit->request, trace);
    else ones[lane] = visit->attempt == HOPEFUL ? INT64_MAX : 0;
  }
  double *cell = cells_in(visit, row);
  for (int64_t t = 0; t < max(count, 1); t++)
    for (int lane = 0; lane < block->lanes; lane++) *cell++ = t < ones[lane];
}

static double looked_into(struct visit *visit, int64_t signal, int64_t t, double x) {
  const struct request *request = visit->request;
  struct inquiry *inquiry = visit->inquiry;
  int64_t rank = rank_of(request, isnan(x), signal, t);
  if (rank >= inquiry->open) {
    inquiry->first_filled = min(inquiry->first_filled, rank);
    return inquiry->filling;
  }
  if (rank > inquiry->last_open) {
    /* A threshold gets no advice on conditions. */
    bool constant = request->formula.inputs[request->formula.signals[signal].array].constant;
    inquiry->last_open = rank;
    inquiry->suspect =
        (struct fault){{.store = SIGNALS, .number = signal}, request->dropped + t, x, !constant};
  }
  return x;
}

/* Gaps come at random, so these loops are kept free of branches. */
static void stand_in(struct visit *visit, double *cells, int64_t count) {
  int64_t lanes = visit->block.lanes;
  for (int lane = 0; lane < lanes; lane++) {
    double largest = visit->largest[lane];
    uint64_t all_finite = ~UINT64_C(0), bits;
    for (double *cell = cells + lane; cell < cells + count * lanes; cell += lanes) {
      uint64_t finite = -(uint64_t)(fabs(*cell) <= DBL_MAX);
      memcpy(&bits, cell, sizeof bits);
      bits &= finite;
      memcpy(cell, &bits, sizeof bits);
      all_finite &= finite;
      largest = fabs(*cell) > largest ? fabs(*cell) : largest;
    }
    visit->largest[lane] = largest;
    visit->marked[lane] |= !all_finite;
  }
}

void mark_row(struct visit *visit, const struct row *row, int64_t signal, int64_t count,
              bool tame) {
  int64_t lanes = visit->block.lanes, part = (row->number - FLAGS) % PARTS;
  double *cells = cells_in(visit, row), sign = part == OVER ? 1 : -1;
  for (int64_t t = 0; visit->inquiry && !tame && t < count; t++)
    if (!isfinite(cells[t])) cells[t] = looked_into(visit, signal, t, cells[t]);
  if (part == STAND_IN) {
    if (!tame) stand_in(visit, cells, count);
  } else if (tame) {
    memset(cells, 0, count * lanes * sizeof *cells);
  } else {
    for (int64_t i = 0; i < count * lanes; i++) cells[i] = !(sign * cells[i] <= DBL_MAX);
  }
}

/* The tries agree if the caller would read the same number. */
static bool is_stored(const veriltl_array *array, int64_t at, double x) {
  switch (array->dtype) {
  case VERILTL_FLOAT64: return ((const double *)array->address)[at] == x;
  case VERILTL_FLOAT32: return ((const float *)array->address)[at] == (float)x;
  default: return ((const uint8_t *)array->address)[at] == x;
  }
}

/* The tries of a loss give a gap the margins up to FAR, so they vouch for no loss of that size. */
static bool is_short_of_far(const struct request *request, double x) {
  return request->style >= VERILTL_SIGNED ||
         fabs(x) + request->past_end + request->gamma < FAR / 1e6;
}

bool compare_tries(struct visit *visit, const struct row *row, const veriltl_array *array,
                   int64_t from, int64_t count) {
  const struct request *request = visit->request;
  const struct block *block = &visit->block;
  for (int lane = 0; lane < block->lanes; lane++) {
    int64_t trace = block->first + min(lane, block->traces - 1);
    for (int64_t t = 0; visit->marked[lane] && t < count; t++) {
      double *cell = cells_in(visit, row) + t * block->lanes + lane;
      int64_t at = trace * array->batch_stride + (from + t) * array->time_stride;
      if (is_stored(array, at, *cell) && is_short_of_far(request, *cell)) continue;
      if (request->task == LOSS_ROWS) *cell = NAN;
      if (wants_every_node(request)) continue;
      found(visit, row, t, *cell);
      visit->fault.undecided = true;
      return false;
    }
  }
  return true;
}

static bool run_tries(struct visit *tries, int64_t first, int64_t traces, int64_t lanes) {
  tries->attempt = HOPEFUL;
  if (!run_block(tries, first, traces, lanes)) return false;
  tries->attempt = FEARFUL;
  return run_block(tries, first, traces, lanes);
}

static bool is_signal(const struct visit *visit, struct fault fault) {
  return fault.row.store == SIGNALS && fault.row.number < visit->request->formula.signal_count;
}

/* The tries round differently, so traces without gaps are then run again as they would be alone. */
bool run_with_gaps(struct visit *plain, struct visit *tries, int64_t first, int64_t traces,
                   int64_t lanes) {
  if (run_block(plain, first, traces, lanes)) return true;
  if (!is_signal(plain, plain->fault) || !run_tries(tries, first, traces, lanes)) return false;
  for (int64_t lane = 0, end; lane < traces; lane = end + 1) {
    for (end = lane; end < traces && !tries->marked[end];) end++;
    if (end > lane && !run_block(plain, first + lane, end - lane, lanes)) return false;
  }
  return true;
}

/* Lowers `*high` to the rank of a value that matters: the tries agree if it is filled with all that
 * follow, and differ if only those are. Nothing is found if the filling upsets the arithmetic. */
static void narrow_down(struct visit *tries, int64_t trace, double filling, int64_t *high,
                        struct fault *culprit) {
  struct fault suspect = *culprit;
  int64_t low = 0, highest = *high;
  for (int probe = 0; low < highest; probe++) {
    /* The first value is the likeliest, and next that this filling finds nothing new. */
    int64_t open = probe == 0   ? 0
                   : probe == 1 ? low + 1
                   : probe == 2 ? highest
                                : low + (highest - low + 1) / 2;
    struct inquiry inquiry = {open, highest, -1, filling, suspect};
    tries->inquiry = &inquiry;
    bool agree = run_tries(tries, trace, 1, 1);
    tries->inquiry = NULL;
    if (!agree && !tries->fault.undecided) return;
    if (agree) low = inquiry.first_filled;
    else highest = inquiry.last_open, suspect = inquiry.suspect;
  }
  *high = highest;
  *culprit = suspect;
}

/* One filling of the later gaps may hide that an early one matters, so a few are tried. */
struct fault fault_with_gaps(const struct visit *plain, struct visit *tries, int64_t trace) {
  static const double fillings[] = {0.5, 30, -30, 1e9, -1e9};
  struct fault culprit = plain->fault;
  if (!is_signal(plain, culprit)) return culprit;
  if (!tries->fault.undecided) return tries->fault;
  const struct request *request = tries->request;
  int64_t high = rank_of(request, true, request->formula.signal_count, 0);
  for (size_t i = 0; i < sizeof fillings / sizeof *fillings; i++)
    narrow_down(tries, trace, fillings[i], &high, &culprit);
  return culprit;
}
