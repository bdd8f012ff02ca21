/* Numbers and places in messages, written as the Python package writes them. */
#ifndef VERILTL_WORDING_H
#define VERILTL_WORDING_H
#include <stdbool.h>
#include <stdint.h>

struct phrase { char text[112]; };

/* The shortest decimal that gives this double back, or this float32 if it is `single`. */
struct phrase decimal(double number, bool single);

/* Such as "step 2 of trace (0, 1)", for a trace of a batch that has this shape. */
struct phrase step_of_trace(int64_t step, int64_t trace, const int64_t *shape, int64_t rank);

#endif
