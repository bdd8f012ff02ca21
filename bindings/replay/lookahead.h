/* Asks for the caller's arrays shortly before they are needed, a line at each step of a kernel, so
 * that the wait for memory is spent computing. These are hints, and a wrong one does no harm. */
#ifndef VERILTL_LOOKAHEAD_H
#define VERILTL_LOOKAHEAD_H
#include "layout.h"

enum { LINE = 64 };

/* An array that each block reads or writes, and the bytes from one block's part to the next. */
struct stream { uintptr_t address; int64_t bytes; };

/* In the order of the layout's actions. No more than `lead` parts are asked for in advance. */
struct streams { struct stream *items; int64_t count, lead; };

/* With too little memory there are none. Free `items` afterwards. */
struct streams find_streams(const struct queue *queue, const struct layout *layout, int64_t lanes);

/* Whether the action reads a signal or writes a gradient, which happens once to each. */
static inline bool is_streamed(const struct queue *queue, struct action action) {
  enum store store = action.kind == FILL || action.kind == INTAKE ? SIGNALS : GRADIENTS;
  return action.kind != RUN && queue->rows.items[action.row].place.store == store;
}

/* One thread's place: `done` bytes into a block's part of a stream, `ahead` parts on from the one
 * that is needed next. */
struct lookahead { int64_t block, stream, done, ahead; };

static inline void next_part(const struct streams *streams, struct lookahead *look) {
  look->done = 0;
  look->ahead++;
  if (++look->stream >= streams->count) look->stream = 0, look->block++;
}

/* Called when the part that was needed next has been transferred. */
static inline void catch_up(const struct streams *streams, struct lookahead *look) {
  if (!look->ahead) next_part(streams, look);
  look->ahead--;
}

/* What a call of so many steps should ask for. */
static inline struct hint take_hint(const struct streams *streams, struct lookahead *look,
                                    int64_t steps) {
  if (look->ahead >= streams->lead || steps < 2) return (struct hint){(uintptr_t)look, 0};
  struct stream stream = streams->items[look->stream];
  struct hint hint = {stream.address + (uintptr_t)look->block * stream.bytes + look->done, LINE};
  if (stream.bytes - look->done < steps * LINE) hint.pace = 1 + (stream.bytes - look->done) / steps;
  look->done += steps * LINE;
  if (look->done >= stream.bytes) next_part(streams, look);
  return hint;
}

#endif
