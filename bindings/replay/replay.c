/* Shares a batch out among threads, block by block. Threads change no bit. */
#include "replay.h"

#include <stdatomic.h>

#include "arrays.h"
#include "gaps.h"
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
  const struct request *tries; /* null until a signal has been found not to be finite */
  const struct instruction_set *set;
  int64_t lanes, blocks, turn, portions;
  _Atomic int64_t next_block, faulty_block;
};

struct visits { struct visit plain, tries; };

static bool begin_visits(const struct replay *replay, struct visits *visits, int64_t lanes) {
  if (!begin_visit(&visits->plain, replay->request, replay->set, lanes)) return false;
  if (!replay->tries || begin_visit(&visits->tries, replay->tries, replay->set, lanes)) return true;
  return_arena(visits->plain.arena);
  return false;
}

static void end_visits(const struct replay *replay, struct visits *visits) {
  if (replay->tries) return_arena(visits->tries.arena);
  return_arena(visits->plain.arena);
}

static bool run_traces(const struct replay *replay, struct visits *visits, int64_t first,
                       int64_t lanes) {
  int64_t traces = min(lanes, replay->request->extent.batch - first);
  return replay->tries ? run_with_gaps(&visits->plain, &visits->tries, first, traces, lanes)
                       : run_block(&visits->plain, first, traces, lanes);
}

/* Blocks are taken in order and a turn is never given up, so the first fault is always found.
 * Turns start long, and shrink to end together. */
static void take_turns(void *data) {
  struct replay *replay = data;
  struct visits visits;
  if (!begin_visits(replay, &visits, replay->lanes)) return;
  while (replay->faulty_block == NO_FAULT) {
    int64_t turn = replay->turn + max(0, replay->blocks - replay->next_block) / replay->portions;
    int64_t number = atomic_fetch_add(&replay->next_block, turn);
    int64_t end = min(number + turn, replay->blocks);
    if (number >= end) break;
    while (number < end && run_traces(replay, &visits, number * replay->lanes, replay->lanes))
      number++;
    int64_t first = replay->faulty_block;
    while (number < min(end, first) &&
           !atomic_compare_exchange_weak(&replay->faulty_block, &first, number))
      continue;
  }
  end_visits(replay, &visits);
}

/* Runs the faulty block again trace by trace, so that the report does not depend on the lanes. */
static void locate_fault(const struct replay *replay) {
  struct request *request = replay->request;
  struct visits visits;
  if (!begin_visits(replay, &visits, 1)) return (void)fail_for_memory(request);
  int64_t trace = replay->faulty_block * replay->lanes;
  int64_t end = min(trace + replay->lanes, request->extent.batch);
  while (trace < end && run_traces(replay, &visits, trace, 1)) trace++;
  if (trace == end) fail(request, VERILTL_BAD_ARGUMENT, "a signal was written to during the call");
  else if (!replay->tries) report_fault(request, visits.plain.fault, trace);
  else report_fault(request, fault_with_gaps(&visits.plain, &visits.tries, trace), trace);
  end_visits(replay, &visits);
}

static int64_t choose_lanes(const struct request *request, const struct instruction_set *set) {
  int64_t width = set->width, bytes = request->script->cells * sizeof(double) * width;
  if (request->extent.batch <= max(1, width / 4) || bytes > BLOCK_BYTES) return 1;
  bool plenty = request->extent.batch / (4 * width) >= max(1, request->extent.threads);
  return set->paired && plenty && 2 * bytes <= PAIR_BYTES ? 2 * width : width;
}

void replay(struct request *request, const struct request *tries) {
  struct replay replay = {request, tries, chosen_set(), .faulty_block = NO_FAULT};
  const struct request *larger = tries ? tries : request;
  int64_t batch = request->extent.batch;
  replay.lanes = choose_lanes(larger, replay.set);
  int64_t work = larger->script->work * max(1, replay.lanes / replay.set->width);
  replay.blocks = (batch + replay.lanes - 1) / replay.lanes;
  replay.turn = 1 + TURN_WORK / work;
  double worth = (double)replay.blocks * work / THREAD_WORK;
  int64_t threads = min(min(request->extent.threads, replay.blocks), worth < 1024 ? worth : 1024);
  replay.portions = 4 * max(1, threads);
  if (batch > 0) share(take_turns, &replay, threads - 1);

  if (replay.faulty_block != NO_FAULT) locate_fault(&replay);
  else if (replay.next_block < replay.blocks) fail_for_memory(request);
}
