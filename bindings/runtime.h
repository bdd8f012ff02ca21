#ifndef VERILTL_RUNTIME_H
#define VERILTL_RUNTIME_H
#include "request.h"

/* Has a service that ocaml/ offers under this name answer a checked request. */
bool ask_ocaml(struct request *request, const char *service);

#endif
