/* Runs a queue block by block. A block fills one vector or some pairs of vectors with traces, or is
 * a single trace. No lane sees another, so neither blocks nor threads change a bit of a result. */
#include "replay.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "lookahead.h"
#include "memory.h"
#include "pool.h"
#include "runs.h"

enum {
  BLOCK_BYTES = 120 << 20, /* past this, traces go one at a time */
  CACHE_BYTES = 4 << 20,   /* past this, a block is slower than two of half its width */
  FAR_BYTES = 32 << 20,    /* the same for a block whose cells are no longer than a cache line */
  ROW_DOUBLES = 1024,      /* short traces share the cost of a call, in rows of up to this size */
  THREAD_WORK = 20000,     /* the least that is worth waking a thread for: about 0.1 ms */
  TURN_WORK = 8000         /* the least that a thread takes on at once */
};

struct replay {
  const struct queue *queue;
  const struct instruction_set *set;
  struct layout layout;
  struct operand *operands;
  struct streams streams;
  int64_t lanes, blocks, turn, portions;
  _Atomic int64_t next_block, fault;
};

/* The constants come first in an arena, each at least a whole vector, and then the rows. */
static int64_t constant_width(const struct replay *replay) {
  return max(replay->lanes, replay->set->width);
}

static int64_t constant_doubles(const struct replay *replay) {
  return replay->queue->constants.count * constant_width(replay);
}

static bool find_operands(struct replay *replay) {
  const struct queue *queue = replay->queue;
  replay->operands = malloc(max(1, queue->references.count) * sizeof *replay->operands);
  for (int64_t r = 0; replay->operands && r < queue->references.count; r++) {
    struct reference reference = queue->references.items[r];
    struct operand *operand = &replay->operands[r];
    if (reference.row < 0) {
      operand->offset = reference.offset * constant_width(replay) - constant_doubles(replay);
      operand->stride = 0;
      continue;
    }
    operand->offset = queue->rows.items[reference.row].origin * replay->lanes;
    if (reference.motion == BOUNDED) {
      operand->bound = reference.offset;
    } else {
      operand->offset += reference.offset * replay->lanes;
      operand->stride = reference.motion == MOVES ? replay->lanes : 0;
    }
  }
  return replay->operands;
}

static int64_t run_block(const struct replay *replay, double *memory, int64_t number,
                         struct lookahead *look) {
  const struct queue *queue = replay->queue;
  struct visit visit = {.request = queue->request, .set = replay->set, .memory = memory};
  struct block *block = &visit.block;
  block->lanes = replay->lanes;
  block->first = number * block->lanes;
  block->traces = min(block->lanes, queue->request->extent.batch - block->first);
  block->shortest = INT64_MAX;
  for (int lane = 0; lane < block->lanes; lane++) {
    int64_t steps = steps_used(queue->request, block->first + min(lane, block->traces - 1));
    block->lengths[lane] = steps;
    block->shortest = min(block->shortest, steps);
  }

  const struct call *call = queue->calls.items;
  const struct operand *operands = replay->operands;
  int64_t pairs = max(1, block->lanes / (2 * replay->set->width));
  for (int64_t a = 0; a < replay->layout.actions.count; a++) {
    struct action action = replay->layout.actions.items[a];
    const struct row *row = &queue->rows.items[action.row];
    int64_t fault = NO_FAULT;
    if (action.kind == FILL) {
      fault = fill_row(&visit, row);
    } else if (action.kind == DELIVER) {
      fault = deliver_row(&visit, row);
    } else if (action.kind == INTAKE && can_take_in(&visit, call, row)) {
      fault = take_in(&visit, call, operands, row);
    } else {
      if (action.kind == INTAKE && (fault = fill_row(&visit, row)) != NO_FAULT) return fault;
      struct hint hint = take_hint(&replay->streams, look, pairs * call->repeats);
      if (action.kind != RELAY || !relay(&visit, call, operands, row, hint)) {
        run_call(&visit, call, operands, hint);
        if (action.kind == RELAY) fault = deliver_row(&visit, row);
      }
    }
    if (fault != NO_FAULT) return fault;
    if (action.kind != FILL && action.kind != DELIVER) operands += call++->reference_count;
    if (is_streamed(queue, action)) catch_up(&replay->streams, look);
  }
  return NO_FAULT;
}

/* Blocks are taken in order and a turn is never given up, so the first fault is always found.
 * Turns start long, since a run of blocks can be fetched ahead, and shrink to end together. */
static void take_turns(void *data) {
  struct replay *replay = data;
  int64_t constants = constant_doubles(replay), width = constant_width(replay);
  struct arena *arena = take_arena(constants + replay->layout.cells * replay->lanes);
  if (!arena) return;
  for (int64_t c = 0; c < replay->queue->constants.count; c++)
    for (int lane = 0; lane < width; lane++)
      arena->cells[c * width + lane] = replay->queue->constants.items[c];

  struct lookahead look = {0};
  for (int64_t end = 0; replay->fault == NO_FAULT;) {
    int64_t turn = replay->turn + max(0, replay->blocks - replay->next_block) / replay->portions;
    int64_t number = atomic_fetch_add(&replay->next_block, turn), fault = NO_FAULT;
    if (number >= replay->blocks) break;
    if (number != end) look = (struct lookahead){.block = number};
    end = min(number + turn, replay->blocks);
    while (number < end && fault == NO_FAULT)
      fault = run_block(replay, arena->cells + constants, number++, &look);
    int64_t first = replay->fault;
    while (fault < first && !atomic_compare_exchange_weak(&replay->fault, &first, fault)) continue;
  }
  return_arena(arena);
}

static int64_t choose_lanes(const struct replay *replay) {
  const veriltl_extent *extent = &replay->queue->request->extent;
  int64_t width = replay->set->width, bytes = replay->layout.cells * sizeof(double), lanes = width;
  if (extent->batch <= max(1, width / 4) || width * bytes > BLOCK_BYTES) return 1;
  for (int64_t more = 2 * width; replay->set->paired && more <= MAX_LANES; more *= 2) {
    bool plenty = extent->batch / (2 * more) >= max(1, extent->threads);
    bool helps = more == 2 * width || extent->steps <= ROW_DOUBLES / more;
    int64_t most = more * sizeof(double) <= LINE ? FAR_BYTES : CACHE_BYTES;
    if (plenty && helps && more * bytes <= most) lanes = more;
  }
  return lanes;
}

/* Gradients that follow one another in memory count as one range. */
static void advise_gradients(const struct request *request) {
  const veriltl_extent *extent = &request->extent;
  uintptr_t start = 0, end = 0;
  for (int64_t j = 0; request->gradients && j < request->formula.signal_count; j++) {
    const veriltl_array *array = &request->gradients[j];
    bool contiguous = array->time_stride == 1 && array->batch_stride == extent->steps;
    if (!array->address || !contiguous) continue;
    if (array->address != end) {
      expect_writes(start, end - start);
      start = array->address;
    }
    end = array->address + extent->batch * extent->steps * size_of(array);
  }
  expect_writes(start, end - start);
}

static void run_blocks(struct replay *replay) {
  struct request *request = replay->queue->request;
  int64_t batch = request->extent.batch;
  replay->lanes = choose_lanes(replay);
  int64_t work = replay->layout.work * max(1, replay->lanes / replay->set->width);
  replay->blocks = (batch + replay->lanes - 1) / replay->lanes;
  replay->turn = 1 + TURN_WORK / work;
  double worth = (double)replay->blocks * work / THREAD_WORK;
  int64_t threads = min(min(request->extent.threads, replay->blocks), worth < 1024 ? worth : 1024);
  replay->portions = 4 * max(1, threads);
  if (replay->lanes > 1 && replay->blocks > 1)
    replay->streams = find_streams(replay->queue, &replay->layout, replay->lanes);
  advise_gradients(request);
  if (find_operands(replay)) share(take_turns, replay, threads - 1);

  if (replay->fault != NO_FAULT) report_fault(request, replay->fault);
  else if (replay->next_block < replay->blocks) fail_for_memory(request);
}

void replay(struct queue *queue) {
  struct replay replay = {.queue = queue, .set = chosen_set(), .fault = NO_FAULT};
  if (queue->request->extent.batch > 0 && lay_out(queue, &replay.layout)) run_blocks(&replay);
  free(replay.layout.actions.items);
  free(replay.operands);
  free(replay.streams.items);
}
