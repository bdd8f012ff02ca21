#include "upcoming.h"

/* Whether a block of traces lies in one stretch of memory, with nothing between them. */
static bool is_packed(const veriltl_array *array, int64_t steps) {
  return !array->trace_offsets && array->batch_stride > 0 &&
         array->batch_stride <= (double)steps * array->time_stride;
}

bool look_further(struct lookahead *ahead, const struct request *request,
                  const struct block *block) {
  int64_t count = request->formula.array_count;
  while (ahead->taken < 2 * count) {
    bool gradient = ahead->taken < count;
    int64_t number = ahead->taken++ - (gradient ? 0 : count);
    int64_t first = block->first + (gradient ? 0 : block->lanes);
    if (gradient ? !is_trained(request, number) : first >= request->extent.batch) continue;
    const veriltl_array *array = &(gradient ? request->gradients : request->arrays)[number];
    if (request->formula.inputs[number].constant || !is_packed(array, request->extent.steps))
      continue;
    uintptr_t bytes = (uintptr_t)array->batch_stride * size_of(array);
    ahead->line = array->address + first * bytes;
    ahead->end = ahead->line + block->lanes * bytes;
    return true;
  }
  return false;
}
