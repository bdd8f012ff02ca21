/* Runs the cases of cases.ml through each printed kernel, in every form and instruction set
 * that the processor has. Prints each disagreement, and then the sets and the number of kernels. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sets.h"

enum { CASES = 8, CELLS = 8, BOUND = 5 };

static struct {
  int mode, family, member, now, count, assignments;
  double before[CASES][MAX_ARGUMENTS], after[CASES][MAX_ARGUMENTS];
} group;

/* Each use has a row of CELLS cells, and a row of indices after it. */
static double memory[MAX_ARGUMENTS * 2 * CELLS * MAX_LANES], expected[sizeof memory / 8];

static bool read_group(void) {
  if (scanf("%d %d %d %d %d %d", &group.mode, &group.family, &group.member, &group.now,
            &group.count, &group.assignments) != 6)
    return false;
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
 * If the lanes are `alike` they all get that case, and often take a kernel's early loop. */
static bool passes(kernel *run, const struct signature *signature, int lanes, int first,
                   bool alike) {
  static const double indices[CASES] = {2, -1, 0, 3.5, 4, 1e300, -INFINITY, INFINITY};
  static const int indexed_cells[CASES] = {2, 0, 0, 3, 4, BOUND - 1, 0, 0};
  struct operand operands[2 * MAX_ARGUMENTS], *operand = operands;
  int size = signature->count * 2 * CELLS * lanes;
  for (int k = 0; k < size; k++) memory[k] = expected[k] = NAN;
  for (int u = 0; u < signature->count; u++) {
    struct usage use = signature->uses[u];
    int row = u * 2 * CELLS * lanes, index_row = row + CELLS * lanes;
    *operand++ = (struct operand){row, {use.access == INDEXED ? BOUND : lanes}};
    if (use.access == MOVING && use.written) *operand++ = (struct operand){row, {lanes}};
    if (use.access == INDEXED) *operand++ = (struct operand){index_row, {lanes}};
    for (int lane = 0; lane < lanes; lane++) {
      int c = alike ? first : (first + lane + lane / CASES) % CASES;
      int index = index_row + group.now * lanes + lane;
      int cell = use.access == MOVING ? group.now : use.access == STILL ? 0 : indexed_cells[c];
      memory[index] = expected[index] = indices[c];
      memory[row + cell * lanes + lane] = group.before[c][use.position];
      expected[row + cell * lanes + lane] = group.after[c][use.position];
    }
  }
  run(memory, operands, group.now, group.now + 1, 1, 0, (struct hint){0});
  bool same = true;
  for (int k = 0; k < size; k++) same &= agree(memory[k], expected[k]);
  return same;
}

enum { STEPS = 11, ROW = STEPS * MAX_LANES, ROWS = 2 * MAX_ARGUMENTS };

/* Gives each operand a random row, or zeros if it is written. Returns how many there are, or 0 if
 * the kernel has an index. `moving` is the last row that moves. */
static int scatter(int number, int lanes, double *cells, struct operand *operands, int *moving) {
  const struct signature *signature = signature_of(number);
  int rows = 0;
  for (int u = 0; u < signature->count; u++) {
    struct usage use = signature->uses[u];
    if (use.access == INDEXED) return 0;
    for (int copy = 0; copy <= (use.access == MOVING && use.written); copy++, rows++) {
      operands[rows] = (struct operand){rows * ROW, {lanes}};
      if (use.access == MOVING) *moving = rows;
      for (int k = 0; k < ROW; k++) {
        double x = use.access == STILL ? STEPS - 2 + rand() % 9 : rand() % 999 / 7.0;
        cells[rows * ROW + k] = use.written ? 0 : x;
      }
    }
  }
  return rows;
}

/* 1 if a kernel's outlet gives what its loop and a store give, -1 if not, and 0 if it declines. */
static int check_outlet(const struct instruction_set *set, int number, int dtype) {
  static double cells[ROWS * ROW], direct[ROW], stored[ROW];
  struct operand operands[ROWS];
  int lanes = 2 * set->width, moving = 0;
  if (!scatter(number, lanes, cells, operands, &moving)) return 0;
  memset(direct, 0, sizeof direct), memset(stored, 0, sizeof stored);
  struct block block = {.traces = lanes, .lanes = lanes};
  veriltl_array array = {(uintptr_t)direct, dtype, STEPS, 1};
  if (!set->outlets[number](cells, operands, STEPS, &array, &block, 0, (struct hint){0})) return 0;
  array.address = (uintptr_t)stored;
  set->paired[number](cells, operands, 0, STEPS, 1, 0, (struct hint){0});
  set->store(cells + moving * ROW, &array, &block, 0, STEPS);
  return memcmp(direct, stored, sizeof direct) ? -1 : 1;
}

/* The same for its inlet, against a load and its loop. */
static int check_inlet(const struct instruction_set *set, int number, int dtype) {
  static double direct[ROWS * ROW], loaded[ROWS * ROW], doubles[ROW];
  static float floats[ROW];
  struct operand operands[ROWS];
  int lanes = 2 * set->width, moving = -1;
  if (!set->inlets[number] || !scatter(number, lanes, direct, operands, &moving) || moving < 0)
    return 0;
  memcpy(loaded, direct, sizeof direct);
  for (int k = 0; k < ROW; k++) floats[k] = doubles[k] = rand() % 999 / 7.0;
  struct block block = {.traces = lanes, .lanes = lanes, .shortest = STEPS};
  for (int lane = 0; lane < lanes; lane++) block.lengths[lane] = STEPS;
  void *signal = dtype == VERILTL_FLOAT32 ? (void *)floats : doubles;
  veriltl_array array = {(uintptr_t)signal, dtype, STEPS, 1};
  bool tame = set->inlets[number](direct, operands, direct + moving * ROW, &array, 0, 0, STEPS);
  set->load(loaded + moving * ROW, &array, &block, 0, STEPS);
  set->paired[number](loaded, operands, 0, STEPS, 1, 0, (struct hint){0});
  return !tame || memcmp(direct, loaded, sizeof direct) ? -1 : 1;
}

static void check_all(const struct instruction_set *set, int kernels, const char *what,
                      int check(const struct instruction_set *, int, int)) {
  int agreeing = 0;
  for (int k = 0; k < 2 * kernels; k++) {
    int verdict = check(set, k / 2, k % 2 ? VERILTL_FLOAT32 : VERILTL_FLOAT64);
    if (verdict < 0) printf("%s has a wrong %s: %d\n", set->name, what, k / 2);
    agreeing += verdict > 0;
  }
  if (!agreeing) printf("%s ran no %s\n", set->name, what);
}

int main(void) {
  int kernels = 0, previous = -1;
  while (read_group()) {
    int number = find_kernel(group.mode, group.family, group.member), written = 0;
    if (number < 0) return 3;
    kernels += number != previous;
    previous = number;
    const struct signature *signature = signature_of(number);
    for (int u = 0; u < signature->count; u++) written += signature->uses[u].written;
    const struct instruction_set *set;
    for (int s = 0; (set = usable_set(s)); s++) {
      bool good = written == group.assignments;
      for (int c = 0; c < CASES; c++) {
        good &= passes(set->narrow[number], signature, 1, c, true);
        good &= c % set->width || passes(set->wide[number], signature, set->width, c, false);
        good &= passes(set->wide[number], signature, set->width, c, true);
        good &= !set->paired || passes(set->paired[number], signature, 2 * set->width, c, true);
      }
      good &= !set->paired || passes(set->paired[number], signature, 2 * set->width, 0, false);
      if (!good)
        printf("%s differs: %d %d %d\n", set->name, group.mode, group.family, group.member);
    }
  }
  for (int s = 0; usable_set(s); s++) {
    if (!usable_set(s)->paired) continue;
    check_all(usable_set(s), kernels, "inlet", check_inlet);
    check_all(usable_set(s), kernels, "outlet", check_outlet);
  }
  for (int s = 0; usable_set(s); s++) printf("%s ", usable_set(s)->name);
  printf("%d\n", kernels);
}
