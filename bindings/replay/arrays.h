/* The rows that stand for the caller's arrays, and the faults in their numbers. */
#ifndef VERILTL_ARRAYS_H
#define VERILTL_ARRAYS_H
#include "visit.h"

/* Each gives false if it has found a fault. */
bool fill_row(struct visit *visit, const struct row *row);
bool inspect_row(struct visit *visit, const struct row *row);
bool deliver_row(struct visit *visit, const struct row *row);

/* The bytes that one trace has in the gradient of an array, which is 0 if that is not wanted. */
int64_t gradient_bytes(const struct request *request, int64_t array);

/* Makes the request fail with a message that locates the fault in a trace. */
void report_fault(struct request *request, struct fault fault, int64_t trace);

#endif
