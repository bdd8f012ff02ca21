/* Runs the cases of cases.ml through each printed kernel, in every form and instruction set
 * that the processor has. Prints each disagreement, and then the sets and the number of kernels. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sets.h"

enum { CASES = 8, CELLS = 8, BOUND = 5, MAX_ARGUMENTS = 64 };

static struct {
  int kernel, now, count, assignments;
  char accesses[MAX_ARGUMENTS];
  double before[CASES][MAX_ARGUMENTS], after[CASES][MAX_ARGUMENTS];
} group;

/* Each argument has a row of CELLS cells, and a row of indices after it. */
static double memory[MAX_ARGUMENTS * 2 * CELLS * MAX_LANES], expected[sizeof memory / 8];

static bool read_group(void) {
  if (scanf("%d %d %d %d", &group.kernel, &group.now, &group.count, &group.assignments) != 4)
    return false;
  for (int i = 0; i < group.count; i++)
    if (i == MAX_ARGUMENTS || scanf(" %c", &group.accesses[i]) != 1) exit(2);
  for (int c = 0; c < CASES; c++) {
    for (int i = 0; i < group.count; i++)
      if (scanf("%la", &group.before[c][i]) != 1) exit(2);
    memcpy(group.after[c], group.before[c], sizeof group.after[c]);
    for (int k = 0, i; k < group.assignments; k++)
      if (scanf("%d", &i) != 1 || scanf("%la", &group.after[c][i]) != 1) exit(2);
  }
  return true;
}

static bool agree(double a, double b) {
  return a == b || (isnan(a) && isnan(b)) ||
         (isfinite(b) && fabs(a - b) <= 1e-12 * fabs(b) + 1e-14);
}

/* Whether one step of the kernel makes the changes of the cases from `first` on, and no others.
 * If the lanes are `alike` they all get that case, and often take a kernel's early loop.
 * A kernel may vouch only for finite results. */
static bool passes(kernel *const *kernels, int lanes, int first, bool alike) {
  static const double indices[CASES] = {2, -1, 0, 3.5, 4, 1e300, -INFINITY, INFINITY};
  static const int indexed_cells[CASES] = {2, 0, 0, 3, 4, BOUND - 1, 0, 0};
  struct operand operands[2 * MAX_ARGUMENTS], *operand = operands;
  int size = group.count * 2 * CELLS * lanes;
  for (int k = 0; k < size; k++) memory[k] = expected[k] = NAN;
  for (int i = 0; i < group.count; i++) {
    char access = group.accesses[i];
    int row = i * 2 * CELLS, index_row = row + CELLS;
    *operand++ = (struct operand){row, {access == 'I' ? BOUND : access == 'M'}};
    if (access == 'I') *operand++ = (struct operand){index_row, {1}};
    for (int lane = 0; lane < lanes; lane++) {
      int c = alike ? first : (first + lane + lane / CASES) % CASES;
      int index = (index_row + group.now) * lanes + lane;
      int cell = row + (access == 'M' ? group.now : access == 'S' ? 0 : indexed_cells[c]);
      memory[index] = expected[index] = indices[c];
      memory[cell * lanes + lane] = group.before[c][i];
      expected[cell * lanes + lane] = group.after[c][i];
    }
  }
  struct upcoming none = {0};
  bool tame = kernels[group.kernel](memory, operands, group.now, group.now + 1, 1, none);
  bool same = true;
  int result = ((group.count - 1) * 2 * CELLS + group.now) * lanes; /* where a term is written */
  for (int lane = 0; tame && lane < lanes; lane++) same &= isfinite(memory[result + lane]) != 0;
  for (int k = 0; k < size; k++) same &= agree(memory[k], expected[k]);
  return same;
}

int main(void) {
  int kernels = 0, previous = -1;
  while (read_group()) {
    kernels += group.kernel != previous;
    previous = group.kernel;
    const struct instruction_set *set;
    for (int s = 0; (set = usable_set(s)); s++) {
      bool good = true;
      for (int c = 0; c < CASES; c++) {
        good &= passes(set->narrow, 1, c, true);
        good &= c % set->width || passes(set->wide, set->width, c, false);
        good &= passes(set->wide, set->width, c, true);
        good &= !set->paired || passes(set->paired, 2 * set->width, c, true);
      }
      good &= !set->paired || passes(set->paired, 2 * set->width, 0, false);
      if (!good) printf("%s differs: %d\n", set->name, group.kernel);
    }
  }
  for (int s = 0; usable_set(s); s++) printf("%s ", usable_set(s)->name);
  printf("%d\n", kernels);
}
