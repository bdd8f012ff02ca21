/* Working memory, which is kept from one request to the next. */
#ifndef VERILTL_MEMORY_H
#define VERILTL_MEMORY_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct arena {
  struct arena *next;
  size_t bytes;
  _Alignas(64) double cells[];
};

/* An arena of at least that many doubles, which hold anything. Null if memory has run out. */
struct arena *take_arena(size_t doubles);
void return_arena(struct arena *arena);

/* Whether the address space has that much room, once kept arenas have been given up if need be. */
bool can_map(size_t bytes);

void guard_memory_from_forks(void);

#endif
