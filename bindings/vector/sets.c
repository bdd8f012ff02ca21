#include "sets.h"

#include <stdatomic.h>

enum { MODES = SOFT + 1, FAMILIES = 128, MEMBERS = 16 };
enum { READ = false, LIMIT = false, WRITTEN = true };

#define KERNEL(mode, family, member, uses, body) mode##_##family##_##member,
enum {
#include "kernels.inc"
};
#undef KERNEL

#define KERNEL(mode, family, member, uses, body) \
  [mode][family][member] = 1 + mode##_##family##_##member,
static const int16_t numbers[MODES][FAMILIES][MEMBERS] = {
#include "kernels.inc"
};
#undef KERNEL

#define USE(access, position, how) {access, position, how},
#define KERNEL(mode, family, member, uses, body) \
  {(const struct usage[]){uses}, sizeof(struct usage[]){uses} / sizeof(struct usage)},
static const struct signature signatures[] = {
#include "kernels.inc"
};

int find_kernel(enum mode mode, int64_t family, int64_t member) {
  bool listed = 0 <= family && family < FAMILIES && 0 <= member && member < MEMBERS;
  return listed ? numbers[mode][family][member] - 1 : -1;
}

const struct signature *signature_of(int kernel) { return &signatures[kernel]; }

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
