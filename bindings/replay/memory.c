#include "memory.h"

#include <pthread.h>
#include <sys/mman.h>

/* AddressSanitizer sees no bounds inside a mapping unless it is told of them. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes)
#endif

enum { KEPT_BYTES = 128 << 20, GRAIN = 64 << 10 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct arena *kept; /* the most recently used first */

static void take_lock(void) { pthread_mutex_lock(&lock); }
static void drop_lock(void) { pthread_mutex_unlock(&lock); }

void guard_memory_from_forks(void) { pthread_atfork(take_lock, drop_lock, drop_lock); }

/* Gives back the arenas that were used longest ago, until no more than `limit` bytes are kept. */
static void keep_at_most(size_t limit) {
  for (struct arena **link = &kept, *arena; (arena = *link);) {
    if (arena->bytes <= limit) {
      limit -= arena->bytes;
      link = &arena->next;
    } else {
      *link = arena->next;
      munmap(arena, arena->bytes);
    }
  }
}

static void *map(size_t bytes, int flags) {
  flags |= MAP_PRIVATE | MAP_ANONYMOUS;
  void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (start == MAP_FAILED) {
    take_lock();
    keep_at_most(0);
    drop_lock();
    start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
  }
  return start == MAP_FAILED ? NULL : start;
}

bool can_map(size_t bytes) {
  void *start = map(bytes, MAP_NORESERVE);
  return start && munmap(start, bytes) == 0;
}

struct arena *take_arena(size_t doubles) {
  size_t bytes = (sizeof(struct arena) + doubles * sizeof(double) + GRAIN - 1) / GRAIN * GRAIN;
  take_lock();
  struct arena **link = &kept;
  while (*link && (*link)->bytes < bytes) link = &(*link)->next;
  struct arena *arena = *link;
  if (arena) *link = arena->next;
  else keep_at_most(0); /* All are too small, and the new one will serve in their place. */
  drop_lock();
  if (!arena && (arena = map(bytes, 0))) arena->bytes = bytes;
  if (!arena) return NULL;
  ASAN_POISON_MEMORY_REGION(arena->cells + doubles,
                            arena->bytes - sizeof *arena - doubles * sizeof(double));
  return arena;
}

void return_arena(struct arena *arena) {
  ASAN_UNPOISON_MEMORY_REGION(arena, arena->bytes);
  take_lock();
  arena->next = kept;
  kept = arena;
  keep_at_most(KEPT_BYTES);
  drop_lock();
}
