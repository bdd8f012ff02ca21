/* Gives each row of a queue its cells, and lists what is to be done for each block of traces. */
#ifndef VERILTL_LAYOUT_H
#define VERILTL_LAYOUT_H
#include "queue.h"

/* A row is filled just before its first call, and delivered just after its last. RUN does the next
 * call. INTAKE first fills a signal that the call reads step by step, and RELAY then delivers a
 * gradient of which that call alone makes every step. */
struct action {
  enum { RUN, FILL, DELIVER, INTAKE, RELAY } kind;
  int32_t row;
};

struct layout {
  LIST(struct action) actions;
  int64_t cells; /* in the rows that are alive together */
  int64_t work;  /* about how many cells one block visits */
};

/* How many steps of the caller's array a row of that store stands for. */
int64_t steps_in(const struct request *request, enum store store);

bool lay_out(struct queue *queue, struct layout *layout);

#endif
