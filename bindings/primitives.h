#ifndef VERILTL_PRIMITIVES_H
#define VERILTL_PRIMITIVES_H
#include "request.h"

/* Sets what OCaml's primitives read and write. The caller holds the runtime's lock. */
void show_ocaml(struct request *request);

/* That request, for the primitives of other services. */
struct request *shown_request(void);

#endif
