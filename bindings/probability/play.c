/* Makes the frames of isabelle/probability/Tape.thy, for a block of traces at a time.
 *
 * The frames of consecutive steps overlap in their carried cells, and a step back works beyond its
 * own, where none is needed any more. Only a span of steps is in memory at once. The carried cells
 * are kept from the start of each span, and on the way back its frames are made again. */
#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"
#include "numbers.h"
#include "pool.h"

enum {
  SPAN_CELLS = (16 << 20) / sizeof(struct cell), /* frames past this are better made twice */
  THREAD_COMMANDS = 20000                        /* the least that is worth waking a thread for */
};

struct play {
  struct request *request;
  const struct tape *tape;
  const struct number *numbers;
  runner *run;
  int64_t span, kept_spans, blocks;
  _Atomic int64_t next_block;
  atomic_bool overflowed;
};

/* Lanes past the batch have a length of 0. What a lane holds past its length is never delivered. */
struct reel {
  struct play *play;
  int64_t first, lengths[TAPE_LANES];
  struct cell *ending, *returned, *kept, *frames;
};

static void run(const struct play *play, enum phase phase, struct cell *frame) {
  const struct tape *tape = play->tape;
  play->run(frame, tape->commands + tape->first[phase], tape->commands + tape->first[phase + 1]);
}

static void copy(struct cell *to, const struct cell *from, int64_t count) {
  memmove(to, from, count * sizeof *to);
}

/* The same for just the traces whose last step is t. */
static void copy_last(const struct reel *reel, int64_t t, struct cell *to, const struct cell *from,
                      int64_t count) {
  for (int lane = 0; lane < TAPE_LANES; lane++)
    for (int64_t c = 0; reel->lengths[lane] == t + 1 && c < count; c++)
      for (int half = 0; half < 2; half++) to[c].halves[half][lane] = from[c].halves[half][lane];
}

static void go_forward(const struct reel *reel, int64_t from, int64_t to) {
  const struct tape *tape = reel->play->tape;
  struct cell *frame = reel->frames;
  for (int64_t t = from; t < to; t++, frame += tape->stride) {
    for (int64_t j = 0; j < tape->numbers; j++) {
      const struct number *number = reel->play->numbers + j;
      for (int lane = 0; lane < TAPE_LANES; lane++)
        frame[tape->carried + j].halves[0][lane] =
            t < reel->lengths[lane] ? read_number(number, reel->first + lane, t) : 0;
    }
    run(reel->play, FORWARD, frame);
    copy_last(reel, t, reel->ending, frame + tape->stride, tape->carried);
  }
}

static void go_back(const struct reel *reel, int64_t from, int64_t to) {
  const struct tape *tape = reel->play->tape;
  bool finite = true;
  for (int64_t t = to - 1; t >= from; t--) {
    struct cell *frame = reel->frames + (t - from) * tape->stride;
    struct cell *taken = frame + tape->stride + tape->carried, *slopes = taken + 2 * tape->returned;
    copy_last(reel, t, reel->returned, reel->ending + tape->carried, tape->returned);
    copy(taken, reel->returned, tape->returned);
    run(reel->play, BACKWARD, frame);
    copy(reel->returned, taken + tape->returned, tape->returned);
    for (int64_t j = 0; j < tape->numbers; j++) {
      const struct number *number = reel->play->numbers + j;
      const veriltl_array *gradient = number->gradient;
      for (int lane = 0; gradient && lane < TAPE_LANES; lane++) {
        int64_t at = (reel->first + lane) * gradient->batch_stride + t * gradient->time_stride;
        if (t < reel->lengths[lane])
          finite &= write_number(gradient, number->slope, at, slopes[j].halves[0][lane]);
      }
    }
  }
  if (!finite) reel->play->overflowed = true;
}

static void play_block(struct reel *reel) {
  const struct play *play = reel->play;
  const struct request *request = play->request;
  const int64_t carried = play->tape->carried, span = play->span;
  const int64_t traces = min(TAPE_LANES, request->extent.batch - reel->first);
  int64_t steps = 0;
  for (int lane = 0; lane < TAPE_LANES; lane++) {
    reel->lengths[lane] = lane < traces ? steps_used(request, reel->first + lane) : 0;
    steps = max(steps, reel->lengths[lane]);
  }
  const int64_t spans = (steps + span - 1) / span;
  run(play, START, reel->frames);
  copy(reel->ending, reel->frames, carried);
  for (int64_t s = 0; s < spans; s++) {
    if (s > 0) copy(reel->frames, reel->frames + span * play->tape->stride, carried);
    if (play->kept_spans) copy(reel->kept + s * carried, reel->frames, carried);
    go_forward(reel, s * span, min((s + 1) * span, steps));
  }
  run(play, END, reel->ending);
  const double *results = reel->ending[carried + play->tape->returned].halves[0];
  const double never = ((struct question *)request->subject)->logarithm ? -INFINITY : 0;
  for (int lane = 0; lane < traces; lane++)
    write_number(request->out, (void *)request->out->address,
                 (reel->first + lane) * request->out->batch_stride,
                 reel->lengths[lane] ? results[lane] : never);
  copy(reel->returned, reel->ending + carried, play->tape->returned);
  for (int64_t s = spans - 1; play->kept_spans && s >= 0; s--) {
    if (s < spans - 1) {
      copy(reel->frames, reel->kept + s * carried, carried);
      go_forward(reel, s * span, (s + 1) * span);
    }
    go_back(reel, s * span, min((s + 1) * span, steps));
  }
}

static void play_blocks(void *data) {
  struct play *play = data;
  const struct tape *tape = play->tape;
  int64_t kept = play->kept_spans * tape->carried, frames = play->span * tape->stride + tape->cells;
  struct arena *arena = take_arena((tape->cells + tape->returned + kept + frames) * 2 * TAPE_LANES);
  if (!arena) return;
  struct reel reel = {play, .ending = (struct cell *)arena->cells};
  reel.returned = reel.ending + tape->cells;
  reel.kept = reel.returned + tape->returned;
  reel.frames = reel.kept + kept;
  for (int64_t block; (block = play->next_block++) < play->blocks;) {
    reel.first = block * TAPE_LANES;
    play_block(&reel);
  }
  return_arena(arena);
}

static void report_overflow(struct request *request, const struct number *number) {
  for (; number->array; number++) {
    const veriltl_array *gradient = number->gradient;
    for (int64_t trace = 0; gradient && trace < request->extent.batch; trace++) {
      for (int64_t t = 0; t < steps_used(request, trace); t++) {
        int64_t at = trace * gradient->batch_stride + t * gradient->time_stride;
        if (size_of(gradient) == 4 ? isfinite(((float *)number->slope)[at])
                                   : isfinite(((double *)number->slope)[at]))
          continue;
        double value = read_number(number, trace, t);
        request->error = (veriltl_error){number->variable, trace, t, value, ""};
        fail(request, VERILTL_OVERFLOW,
             "the gradient of variable %" PRId64 " overflows at step %" PRId64 " of trace %" PRId64,
             number->variable, t, trace);
        return;
      }
    }
  }
}

/* Zeros the gradients, and tells whether any is wanted. */
static bool clear_gradients(const struct request *request) {
  bool wanted = false;
  for (int64_t a = 0; a < request->formula.array_count; a++) {
    if (!is_trained(request, a)) continue;
    int64_t elements = request->formula.inputs[a].elements * request->extent.steps;
    memset((void *)request->gradients[a].address, 0,
           request->extent.batch * elements * size_of(&request->gradients[a]));
    wanted = true;
  }
  return wanted;
}

void play(struct request *request) {
  const struct tape *tape = ((struct question *)request->subject)->tape;
  struct number *numbers = list_numbers(request);
  if (!numbers) return (void)fail_for_memory(request);
  if (check_numbers(request, numbers)) {
    struct play play = {request, tape, numbers, baseline_routines, .span = 1};
#ifdef __x86_64__
    int width = chosen_set()->width;
    if (width > 2) play.run = width == 4 ? avx2_routines : avx512_routines;
#endif
    int64_t steps = max(request->longest, 1);
    if (clear_gradients(request)) {
      int64_t thrifty = 1 + sqrt((double)steps * tape->carried / tape->stride);
      play.span = min(steps, max(SPAN_CELLS / tape->stride, thrifty));
      play.kept_spans = (steps + play.span - 1) / play.span;
    }
    play.blocks = (request->extent.batch + TAPE_LANES - 1) / TAPE_LANES;
    double commands = (double)play.blocks * steps * tape->first[play.kept_spans ? 4 : 2];
    int64_t worth = fmin(commands / THREAD_COMMANDS, 1024);
    share(play_blocks, &play, min(min(request->extent.threads, play.blocks), worth) - 1);
    if (play.next_block < play.blocks) fail_for_memory(request);
    else if (play.overflowed) report_overflow(request, numbers);
  }
  free(numbers);
}
