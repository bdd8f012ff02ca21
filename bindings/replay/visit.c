/* The interpreter. A block is a single trace, or fills one or two vectors with traces. No lane sees
 * another, so blocks change no bit. */
#include "visit.h"

#include <string.h>

#include "arrays.h"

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
  bool needs_no_sweep = visit->attempt == HOPEFUL && request->task == GRADIENT;
  int64_t outputs = 0;
  for (int64_t s = 0; s < request->script->step_count; s++) {
    const struct step *step = &request->script->steps[s];
    if (!run_step(visit, step)) return false;
    outputs += step->kind == DELIVER && step->row.store == OUTPUTS;
    if (needs_no_sweep && outputs == request->roots) break;
  }
  return true;
}

static bool is_sparse(const struct request *request) {
  int64_t elements = 0;
  for (int64_t a = 0; a < request->formula.array_count; a++)
    if (is_trained(request, a)) elements += min(request->formula.inputs[a].elements, INT32_MAX);
  int64_t steps = request->longest - request->dropped;
  bool short_rows = steps < max(1, request->extent.steps);
  return elements && (request->script->gradients < elements || short_rows);
}

/* The constants lie in front of the slots. */
bool begin_visit(struct visit *visit, const struct request *request,
                 const struct instruction_set *set, int64_t lanes) {
  const struct script *script = request->script;
  int64_t front = script->constant_count * MAX_LANES;
  struct arena *arena = take_arena(front + script->cells * lanes);
  if (!arena) return false;
  *visit = (struct visit){request, set, arena, arena->cells + front, .sparse = is_sparse(request)};
  for (int64_t c = 0; c < script->constant_count; c++)
    for (int lane = 0; lane < max(lanes, set->width); lane++)
      visit->memory[place_of(-1 - c, 0) + lane] = constants_of(script)[c];
  return true;
}
