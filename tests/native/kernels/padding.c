/* Loads padded traces in each instruction set, dtype, stride and shape of block. Prints the name of
 * each set that gives every step its value, and 0 from a trace's length on. */
#include <math.h>
#include <stdio.h>

#include "sets.h"

enum { STEPS = 19 };

static double value(int lane, int t) { return 100 * lane + t + 1; }

static bool loads(const struct instruction_set *set, int lanes, int dtype, int gap, int shortest) {
  static double doubles[MAX_LANES * STEPS * 2], cells[MAX_LANES * STEPS];
  static float floats[MAX_LANES * STEPS * 2];
  struct block block = {.traces = lanes, .lanes = lanes, .shortest = shortest};
  for (int lane = 0; lane < lanes; lane++) {
    block.lengths[lane] = shortest + 5 * lane % (STEPS + 1 - shortest);
    for (int t = 0, at = lane * STEPS * gap; t < STEPS; t++, at += gap)
      floats[at] = doubles[at] = t < block.lengths[lane] ? value(lane, t) : NAN;
  }
  void *start = dtype == VERILTL_FLOAT32 ? (void *)floats : doubles;
  veriltl_array array = {(uintptr_t)start, dtype, STEPS * gap, gap, 0, 0};
  bool good = set->load(cells, &array, &block, 0, STEPS);
  for (int lane = 0; lane < lanes; lane++)
    for (int t = 0; t < STEPS; t++)
      good &= cells[t * lanes + lane] == (t < block.lengths[lane] ? value(lane, t) : 0);
  return good;
}

int main(void) {
  const struct instruction_set *set;
  for (int s = 0; (set = usable_set(s)); s++) {
    bool good = true;
    for (int vectors = 0; vectors <= 2; vectors++)
      for (int dtype = VERILTL_FLOAT32; dtype <= VERILTL_FLOAT64; dtype++)
        for (int gap = 1; gap <= 2; gap++)
          for (int shortest = 0; shortest <= STEPS; shortest++)
            good &= loads(set, vectors ? vectors * set->width : 1, dtype, gap, shortest);
    if (good) puts(set->name);
  }
}
