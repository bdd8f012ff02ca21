#include "runs.h"

void run_call(const struct visit *visit, const struct call *call, const struct operand *operands,
              struct hint hint) {
  const struct instruction_set *set = visit->set;
  kernel *run = (visit->block.lanes > set->width ? set->paired : set->wide)[call->kernel];
  int64_t done = 0;
  if (visit->block.lanes == 1) {
    if (call->independent) done = call->repeats & -set->width;
    if (done) run(visit->memory, operands, 0, done, set->width, 0, hint);
    if (done == call->repeats) return;
    run = set->narrow[call->kernel];
  }
  int fold = 0;
  while (call->uniform && (2 * set->width << fold) < visit->block.lanes) fold++;
  int64_t end = call->repeats << fold;
  for (int lane = 0; lane < visit->block.lanes; lane += 2 * set->width << fold) {
    double *memory = visit->memory + lane;
    if (call->downward) run(memory, operands, end - 1, done - 1, -1, fold, hint);
    else run(memory, operands, done, end, 1, fold, hint);
    hint.address += end * hint.pace;
  }
}

bool can_take_in(const struct visit *visit, const struct call *call, const struct row *row) {
  const struct block *block = &visit->block;
  return block->lanes == 2 * visit->set->width && block->traces == block->lanes &&
         block->shortest == call->repeats && call->repeats >= visit->set->width &&
         visit->request->signals[row->place.number].time_stride == 1 &&
         visit->set->inlets[call->kernel];
}

/* A signal that the inlet does not vouch for is filled again, to be looked at closely. */
int64_t take_in(struct visit *visit, const struct call *call, const struct operand *operands,
                const struct row *row) {
  bool tame = visit->set->inlets[call->kernel](
      visit->memory, operands, visit->memory + row->origin * visit->block.lanes,
      &visit->request->signals[row->place.number], visit->block.first, visit->request->dropped,
      call->repeats);
  return tame ? NO_FAULT : fill_row(visit, row);
}

bool relay(const struct visit *visit, const struct call *call, const struct operand *operands,
           const struct row *row, struct hint hint) {
  const struct instruction_set *set = visit->set;
  const veriltl_array *array = &visit->request->gradients[row->place.number];
  bool done = visit->block.lanes > set->width && visit->block.traces == visit->block.lanes;
  for (int lane = 0; done && lane < visit->block.lanes; lane += 2 * set->width) {
    done = set->outlets[call->kernel](visit->memory + lane, operands, call->repeats, array,
                                      &visit->block, lane, hint);
    hint.address += call->repeats * hint.pace;
  }
  return done;
}
