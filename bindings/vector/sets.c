#include "sets.h"

#include <stdatomic.h>

extern const struct instruction_set avx512, avx2, baseline;

static const struct instruction_set *usable[3];
static int usable_count;
static atomic_int chosen;

__attribute__((constructor)) static void ask_processor(void) {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
      usable[usable_count++] = &avx512;
    usable[usable_count++] = &avx2;
  }
#endif
  usable[usable_count++] = &baseline;
}

const struct instruction_set *usable_set(int position) {
  return 0 <= position && position < usable_count ? usable[position] : NULL;
}

const struct instruction_set *chosen_set(void) { return usable[chosen]; }

int choose_set(int position) {
  return usable_set(position) ? atomic_exchange(&chosen, position) : chosen;
}
