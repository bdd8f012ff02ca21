/* The interpreter. A block is a single trace, or fills one or two vectors with traces. No lane sees
 * another, so blocks change no bit. */
#include "visit.h"

#include <string.h>

#include "arrays.h"
#include "upcoming.h"

static bool run_lanes(kernel *loop, double *memory, const struct run *run,
                      const struct operand *operands, struct upcoming upcoming) {
  return run->downward ? loop(memory, operands, run->repeats - 1, -1, -1, upcoming)
                       : loop(memory, operands, 0, run->repeats, 1, upcoming);
}

/* A single trace fills a vector with consecutive steps, where the script allows that. */
static bool run_alone(const struct visit *visit, const struct run *run,
                      const struct operand *operands) {
  const struct instruction_set *set = visit->set;
  kernel *along = set->wide[run->kernel], *loop = set->narrow[run->kernel];
  struct upcoming none = {(uintptr_t)visit, 0};
  int64_t end = run->repeats, width = set->width, split = run->together ? end & -width : 0;
  bool tame = true;
  if (run->downward) {
    if (split < end) tame &= loop(visit->memory, operands, end - 1, split - 1, -1, none);
    if (split) tame &= along(visit->memory, operands, split - width, -width, -width, none);
  } else {
    if (split) tame &= along(visit->memory, operands, 0, split, width, none);
    if (split < end) tame &= loop(visit->memory, operands, split, end, 1, none);
  }
  return tame;
}

/* The hopeful try of a gradient stops once it has its results. */
static bool run_steps(struct visit *visit) {
  const struct request *request = visit->request;
  const struct script *script = request->script;
  const struct block *block = &visit->block;
  const struct operand *all_operands = operands_of(script);
  const struct instruction_set *set = visit->set;
  kernel *const *kernels = block->lanes == set->width ? set->wide : set->paired;
  struct lookahead ahead = {0};
  bool tame = false, needs_no_sweep = visit->attempt == HOPEFUL && request->task == GRADIENT;
  int64_t outputs = 0;
  const struct step *end = script->steps + script->step_count;
  for (const struct step *step = script->steps; step < end; step++) {
    if (step->kind == RUN) {
      const struct run *run = &step->run;
      const struct operand *operands = all_operands + run->first_operand;
      tame = block->lanes == 1
                 ? run_alone(visit, run, operands)
                 : run_lanes(kernels[run->kernel], visit->memory, run, operands,
                             upcoming_for(&ahead, request, block, run->repeats));
    } else if (step->kind == INSPECT) {
      if (!tame && !inspect_row(visit, &step->row)) return false;
    } else if (step->kind == FILL) {
      if (!fill_row(visit, &step->row)) return false;
    } else {
      if (!deliver_row(visit, &step->row)) return false;
      if (needs_no_sweep && (outputs += step->row.store == OUTPUTS) == request->roots) break;
    }
  }
  return true;
}

bool run_block(struct visit *visit, int64_t first, int64_t traces, int64_t lanes) {
  const struct request *request = visit->request;
  struct block *block = &visit->block;
  *block = (struct block){first, traces, lanes, INT64_MAX, {0}};
  for (int lane = 0; lane < lanes; lane++) {
    int64_t steps = steps_used(request, first + min(lane, traces - 1));
    block->lengths[lane] = steps;
    block->shortest = min(block->shortest, steps);
    visit->largest[lane] = 0;
    visit->marked[lane] = false;
  }
  for (int64_t a = 0; visit->sparse && a < request->formula.array_count; a++) {
    int64_t bytes = gradient_bytes(request, a);
    char *gradient = (char *)request->gradients[a].address;
    if (bytes) memset(gradient + first * bytes, 0, traces * bytes);
  }
  return run_steps(visit);
}

static bool is_sparse(const struct request *request) {
  int64_t elements = 0;
  for (int64_t a = 0; a < request->formula.array_count; a++)
    if (is_trained(request, a)) elements += min(request->formula.inputs[a].elements, INT32_MAX);
  int64_t steps = request->longest - request->dropped;
  bool short_rows = steps < max(1, request->extent.steps);
  return elements && (request->script->gradients < elements || short_rows);
}

/* The constants lie in front of the slots. The padding keeps those on lines of the cache. */
bool begin_visit(struct visit *visit, const struct request *request,
                 const struct instruction_set *set, int64_t lanes) {
  const struct script *script = request->script;
  int64_t front = (script->constant_count * lanes + MAX_WIDTH - 1) & -MAX_WIDTH;
  struct arena *arena = take_arena(front + script->cells * lanes);
  if (!arena) return false;
  *visit = (struct visit){request, set, arena, arena->cells + front, .sparse = is_sparse(request)};
  for (int64_t c = 0; c < script->constant_count; c++)
    for (int lane = 0; lane < lanes; lane++)
      visit->memory[place_of(-1 - c, lanes) + lane] = constants_of(script)[c];
  return true;
}
