#include "lookahead.h"

#include <stdlib.h>

enum { LEAD_BYTES = 16 << 10 };

struct streams find_streams(const struct queue *queue, const struct layout *layout, int64_t lanes) {
  const struct request *request = queue->request;
  int64_t most = 2 * request->formula.signal_count, largest = 1;
  struct streams streams = {.items = calloc(most, sizeof(struct stream))};
  for (int64_t a = 0; streams.items && a < layout->actions.count; a++) {
    struct action action = layout->actions.items[a];
    if (!is_streamed(queue, action)) continue;
    struct place place = queue->rows.items[action.row].place;
    const veriltl_array *array =
        &(place.store == SIGNALS ? request->signals : request->gradients)[place.number];
    int64_t bytes = lanes * max(0, array->batch_stride) * size_of(array);
    streams.items[streams.count++] = (struct stream){array->address, bytes};
    largest = max(largest, bytes);
  }
  streams.lead = min(streams.count, 2 + LEAD_BYTES / largest);
  return streams;
}
