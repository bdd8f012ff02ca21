#ifndef VERILTL_REPLAY_H
#define VERILTL_REPLAY_H
#include "request.h"

/* Runs the request's script on every trace, or that of `tries`, if given, on those whose signals
 * are not all finite. Any failure is recorded in the request. */
void replay(struct request *request, const struct request *tries);

#endif
