#ifndef VERILTL_RUNTIME_H
#define VERILTL_RUNTIME_H
#include "request.h"

/* Has the exported code answer a checked request: with its bounds, or with a script. */
bool ask_ocaml(struct request *request);

#endif
