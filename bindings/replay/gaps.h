/* Traces whose signals are not all finite. They run the formula of isabelle/gaps/Tries.thy. */
#ifndef VERILTL_GAPS_H
#define VERILTL_GAPS_H
#include "visit.h"

/* Fills the row of one of the signals that come before the caller's. */
void fill_flag(struct visit *visit, const struct row *row, int64_t count);

/* Turns the loaded row of the caller's `signal` into its stand-in or one of its marks. */
void mark_row(struct visit *visit, const struct row *row, int64_t signal, int64_t count, bool tame);

/* Compares a row of results with what the hopeful try left in `array`, from step `from` on. */
bool compare_tries(struct visit *visit, const struct row *row, const veriltl_array *array,
                   int64_t from, int64_t count);

/* As run_block, with `tries` for the traces that need it, and `plain` for the others. */
bool run_with_gaps(struct visit *plain, struct visit *tries, int64_t first, int64_t traces,
                   int64_t lanes);

/* Why run_with_gaps has just failed on this one trace. */
struct fault fault_with_gaps(const struct visit *plain, struct visit *tries, int64_t trace);

#endif
