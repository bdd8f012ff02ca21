/* Blocks of memory that are freed together. */
#ifndef VERILTL_ALLOCATIONS_H
#define VERILTL_ALLOCATIONS_H
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

struct allocation { struct allocation *next; int64_t words[]; };
struct allocations { struct allocation *first; bool failed; };

/* Zeroed memory that lasts until `release`, or null. */
static inline void *allocate(struct allocations *all, int64_t count, size_t size) {
  struct allocation *made = NULL;
  if ((uint64_t)count < SIZE_MAX / 2 / size) made = calloc(1, sizeof *made + count * size);
  if (!made) return all->failed = true, NULL;
  made->next = all->first;
  all->first = made;
  return made->words;
}

static inline void release(struct allocations *all) {
  for (struct allocation *next; all->first; all->first = next) {
    next = all->first->next;
    free(all->first);
  }
}

#endif
