#ifndef VERILTL_REPLAY_H
#define VERILTL_REPLAY_H
#include "queue.h"

/* Runs the queue on every trace of its request. A failure is recorded there. */
void replay(struct queue *queue);

#endif
