/* The interpreter. It runs a script block by block, and a block is a single trace or fills one or
 * two vectors with traces. No lane sees another, so neither blocks nor threads change a bit. */
#include "replay.h"

#include <stdatomic.h>
#include <string.h>

#include "arrays.h"
#include "memory.h"
#include "pool.h"

enum {
  BLOCK_BYTES = 120 << 20, /* past this, traces go one at a time */
  PAIR_BYTES = 32 << 20,   /* past this, a block of two vectors is slower than two of one */
  THREAD_WORK = 20000,     /* the least that is worth waking a thread for: about 0.1 ms */
  TURN_WORK = 8000         /* the least that a thread takes on at once */
};

#define NO_FAULT INT64_MAX

struct replay {
  struct request *request;
  const struct instruction_set *set;
  bool sparse; /* whether the script leaves some of a gradient unwritten */
  int64_t lanes, blocks, turn, portions;
  _Atomic int64_t next_block, faulty_block;
};

/* A single trace fills a vector with consecutive steps, where the script allows that. */
static void run_kernel(const struct visit *visit, const struct run *run) {
  const struct instruction_set *set = visit->set;
  const struct operand *operands = operands_of(visit->request->script) + run->first_operand;
  int64_t lanes = visit->block.lanes, width = set->width, end = run->repeats;
  kernel *loop = (lanes == 1 ? set->narrow : lanes == width ? set->wide : set->paired)[run->kernel];
  kernel *along = set->wide[run->kernel];
  int64_t split = lanes == 1 && run->together ? end - end % width : 0;
  if (run->downward) {
    if (split < end) loop(visit->memory, operands, end - 1, split - 1, -1);
    if (split) along(visit->memory, operands, split - width, -width, -width);
  } else {
    if (split) along(visit->memory, operands, 0, split, width);
    if (split < end) loop(visit->memory, operands, split, end, 1);
  }
}

static bool run_step(struct visit *visit, const struct step *step) {
  switch (step->kind) {
  case RUN: return run_kernel(visit, &step->run), true;
  case FILL: return fill_row(visit, &step->row);
  case INSPECT: return inspect_row(visit, &step->row);
  default: return deliver_row(visit, &step->row);
  }
}

/* Runs the traces from `first` on, and tells whether they are free of faults. */
static bool run_block(const struct replay *replay, struct visit *visit, int64_t first,
                      int64_t lanes) {
  const struct request *request = replay->request;
  struct block *block = &visit->block;
  *block = (struct block){first, min(lanes, request->extent.batch - first), lanes, INT64_MAX, {0}};
  for (int lane = 0; lane < lanes; lane++) {
    int64_t steps = steps_used(request, first + min(lane, block->traces - 1));
    block->lengths[lane] = steps;
    block->shortest = min(block->shortest, steps);
    visit->largest[lane] = 0;
  }
  for (int64_t a = 0; replay->sparse && a < request->formula.array_count; a++) {
    int64_t bytes = gradient_bytes(request, a);
    char *gradient = (char *)request->gradients[a].address;
    if (bytes) memset(gradient + first * bytes, 0, block->traces * bytes);
  }
  for (int64_t s = 0; s < request->script->step_count; s++)
    if (!run_step(visit, &request->script->steps[s])) return false;
  return true;
}

/* Takes an arena, with the constants in front of the slots. Null if memory has run out. */
static struct arena *begin_visit(const struct replay *replay, struct visit *visit) {
  const struct script *script = replay->request->script;
  int64_t front = script->constant_count * MAX_LANES;
  struct arena *arena = take_arena(front + script->cells * replay->lanes);
  if (!arena) return NULL;
  *visit = (struct visit){replay->request, replay->set, .memory = arena->cells + front};
  for (int64_t c = 0; c < script->constant_count; c++)
    for (int lane = 0; lane < max(replay->lanes, replay->set->width); lane++)
      visit->memory[place_of(-1 - c, 0) + lane] = constants_of(script)[c];
  return arena;
}

/* Blocks are taken in order and a turn is never given up, so the first fault is always found.
 * Turns start long, and shrink to end together. */
static void take_turns(void *data) {
  struct replay *replay = data;
  struct visit visit;
  struct arena *arena = begin_visit(replay, &visit);
  if (!arena) return;
  while (replay->faulty_block == NO_FAULT) {
    int64_t turn = replay->turn + max(0, replay->blocks - replay->next_block) / replay->portions;
    int64_t number = atomic_fetch_add(&replay->next_block, turn);
    int64_t end = min(number + turn, replay->blocks);
    if (number >= end) break;
    while (number < end && run_block(replay, &visit, number * replay->lanes, replay->lanes))
      number++;
    int64_t first = replay->faulty_block;
    while (number < min(end, first) &&
           !atomic_compare_exchange_weak(&replay->faulty_block, &first, number))
      continue;
  }
  return_arena(arena);
}

/* Runs the faulty block again trace by trace, so that the report does not depend on the lanes. */
static void locate_fault(const struct replay *replay) {
  struct request *request = replay->request;
  struct visit visit;
  struct arena *arena = begin_visit(replay, &visit);
  if (!arena) return (void)fail_for_memory(request);
  int64_t trace = replay->faulty_block * replay->lanes;
  int64_t end = min(trace + replay->lanes, request->extent.batch);
  while (trace < end && run_block(replay, &visit, trace, 1)) trace++;
  if (trace < end) report_fault(request, visit.fault, trace);
  else fail(request, VERILTL_BAD_ARGUMENT, "a signal was written to during the call");
  return_arena(arena);
}

static int64_t choose_lanes(const struct request *request, const struct instruction_set *set) {
  int64_t width = set->width, bytes = request->script->cells * sizeof(double) * width;
  if (request->extent.batch <= max(1, width / 4) || bytes > BLOCK_BYTES) return 1;
  bool plenty = request->extent.batch / (4 * width) >= max(1, request->extent.threads);
  return set->paired && plenty && 2 * bytes <= PAIR_BYTES ? 2 * width : width;
}

static bool is_sparse(const struct request *request) {
  int64_t elements = 0;
  for (int64_t a = 0; a < request->formula.array_count; a++)
    if (is_trained(request, a)) elements += min(request->formula.inputs[a].elements, INT32_MAX);
  int64_t steps = request->longest - request->dropped;
  bool short_rows = steps < max(1, request->extent.steps);
  return elements && (request->script->gradients < elements || short_rows);
}

void replay(struct request *request) {
  struct replay replay = {request, chosen_set(), is_sparse(request), .faulty_block = NO_FAULT};
  int64_t batch = request->extent.batch;
  replay.lanes = choose_lanes(request, replay.set);
  int64_t work = request->script->work * max(1, replay.lanes / replay.set->width);
  replay.blocks = (batch + replay.lanes - 1) / replay.lanes;
  replay.turn = 1 + TURN_WORK / work;
  double worth = (double)replay.blocks * work / THREAD_WORK;
  int64_t threads = min(min(request->extent.threads, replay.blocks), worth < 1024 ? worth : 1024);
  replay.portions = 4 * max(1, threads);
  if (batch > 0) share(take_turns, &replay, threads - 1);

  if (replay.faulty_block != NO_FAULT) locate_fault(&replay);
  else if (replay.next_block < replay.blocks) fail_for_memory(request);
}
