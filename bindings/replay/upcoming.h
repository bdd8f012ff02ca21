/* Shares out among a block's kernels the caller's memory that they are to prefetch: first the
 * block's own gradients, and then the signals of the next block. */
#ifndef VERILTL_UPCOMING_H
#define VERILTL_UPCOMING_H
#include "request.h"

enum { CACHE_LINE = 64 };

/* What is left of one array's share, and how many arrays have had their turn. */
struct lookahead { uintptr_t line, end; int64_t taken; };

/* Goes on to the next array that is worth it. False if there is none. */
bool look_further(struct lookahead *ahead, const struct request *request,
                  const struct block *block);

static inline struct upcoming upcoming_for(struct lookahead *ahead, const struct request *request,
                                           const struct block *block, int64_t steps) {
  if (ahead->line >= ahead->end &&
      (ahead->taken == 2 * request->formula.array_count || !look_further(ahead, request, block)))
    return (struct upcoming){(uintptr_t)ahead, 0};
  struct upcoming upcoming = {ahead->line, CACHE_LINE};
  ahead->line += steps * CACHE_LINE;
  return upcoming;
}

#endif
