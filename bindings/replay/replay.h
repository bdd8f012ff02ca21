#ifndef VERILTL_REPLAY_H
#define VERILTL_REPLAY_H
#include "request.h"

/* Runs the request's script on every trace. Any failure is recorded in the request. */
void replay(struct request *request);

#endif
