#ifndef VERILTL_RUNTIME_H
#define VERILTL_RUNTIME_H
#include "queue.h"

/* Has the exported code answer a checked request: with its bounds, or by filling the queue. */
bool ask_ocaml(struct request *request, struct queue *queue);

#endif
