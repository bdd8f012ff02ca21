#include "queue.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Far beyond what the limits allow. Below it, no sum of sizes or offsets can overflow. */
enum { FAR = 1 << 29 };

__attribute__((noinline))
bool grow(void *items, int64_t *room, int64_t wanted, size_t size) {
  void *block;
  memcpy(&block, items, sizeof block);
  wanted = max(wanted, max(4 * *room, 1000 / size));
  if (wanted > INT32_MAX || !(block = realloc(block, wanted * size))) return false;
  memcpy(items, &block, sizeof block);
  *room = wanted;
  return true;
}

/* An emptied queue, whose lists save the next small call a score of allocations. */
static _Atomic(struct queue *) spare;
enum { SPARE_ROOM = 4096 };

struct queue *take_queue(struct request *request) {
  struct queue *queue = atomic_exchange(&spare, NULL);
  if (queue || (queue = calloc(1, sizeof *queue))) queue->request = request;
  else fail_for_memory(request);
  return queue;
}

void return_queue(struct queue *queue) {
  int64_t room = max(queue->references.room, queue->rows.room);
  queue->calls.count = queue->references.count = queue->rows.count = queue->constants.count = 0;
  for (int store = 0; store < STORES; store++) {
    room = max(room, queue->row_numbers[store].room);
    queue->row_numbers[store].count = 0;
  }
  memset(queue->recent, 0, sizeof queue->recent);
  if (room <= SPARE_ROOM && !(queue = atomic_exchange(&spare, queue))) return;
  free(queue->calls.items);
  free(queue->references.items);
  free(queue->rows.items);
  free(queue->constants.items);
  for (int store = 0; store < STORES; store++) free(queue->row_numbers[store].items);
  free(queue);
}

static __attribute__((noinline)) int32_t new_row(struct queue *queue, struct place place) {
  __auto_type numbers = &queue->row_numbers[place.store];
  if (!RESERVE(*numbers, place.number + 1 - numbers->count) || !RESERVE(queue->rows, 1)) return -1;
  while (numbers->count <= place.number) numbers->items[numbers->count++] = -1;
  struct row *row = &queue->rows.items[queue->rows.count];
  row->place = place;
  row->low = 0, row->high = 1, row->last = -1, row->placed = false;
  return numbers->items[place.number] = queue->rows.count++;
}

int32_t row_for(struct queue *queue, struct place place, int64_t low, int64_t high) {
  __auto_type numbers = &queue->row_numbers[place.store];
  int32_t number = place.number < numbers->count ? numbers->items[place.number] : -1;
  if (number < 0 && (number = new_row(queue, place)) < 0) return -1;
  struct row *row = &queue->rows.items[number];
  row->low = min(row->low, low);
  row->high = max(row->high, high);
  return number;
}

static bool refer(struct queue *queue, struct place place, int64_t low, int64_t high, int motion,
                  int64_t offset) {
  int32_t row = row_for(queue, place, low, high);
  if (row < 0) return false;
  queue->rows.items[row].last = queue->references.count;
  queue->references.items[queue->references.count++] =
      (struct reference){row, motion, false, offset};
  return true;
}

static bool refer_to_constant(struct queue *queue, double number) {
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  int32_t *recent = &queue->recent[(bits ^ bits >> 32) * 0x9e3779b97f4a7c15 >> (64 - RECENT_BITS)];
  if (!*recent || memcmp(&queue->constants.items[*recent - 1], &number, sizeof number)) {
    if (!RESERVE(queue->constants, 2)) return false;
    if (!queue->constants.count) queue->constants.items[queue->constants.count++] = 0;
    queue->constants.items[queue->constants.count++] = number;
    *recent = queue->constants.count;
  }
  queue->references.items[queue->references.count++] =
      (struct reference){-1, STAYS, false, *recent - 1};
  return true;
}

static bool record(struct queue *queue, const struct argument *a, int64_t repeats) {
  switch (a->kind) {
  case SCALAR:
    return refer_to_constant(queue, a->number);
  case ALONG:
    return refer(queue, a->place, a->offset, a->offset + repeats, MOVES, a->offset);
  case ORIGIN:
    return refer(queue, a->place, 0, 1, STAYS, 0);
  default:
    return refer(queue, a->place, 0, a->bound, BOUNDED, max(a->bound, 1)) &&
           refer(queue, a->indices, 0, repeats, MOVES, 0);
  }
}

/* Whether the request has the array that a place stands for. */
static bool exists(const struct request *request, struct place place) {
  int64_t count = FAR;
  switch (place.store) {
  case SIGNALS: count = request->formula.signal_count; break;
  case GRADIENTS: count = request->gradients ? request->formula.signal_count : 0; break;
  case STAMPS: count = request->extent.stamps.address != 0; break;
  case OUTPUTS: count = wants_every_node(request) ? request->formula.node_count : 1; break;
  case LENGTH: case WEIGHTS: count = 1; break;
  default: break;
  }
  return 0 <= place.number && place.number < count;
}

static bool suits(const struct request *request, struct usage use, const struct argument *a) {
  if (a->kind == SCALAR) return !use.written && use.access != INDEXED;
  if (!exists(request, a->place) || a->offset <= -FAR || FAR <= a->offset) return false;
  if (a->kind == VIA) return use.access == INDEXED && exists(request, a->indices);
  return use.access == (a->kind == ALONG ? MOVING : STILL);
}

static bool same(struct place p, struct place q) {
  return p.store == q.store && p.number == q.number;
}

static bool is_unwanted(const struct request *request, struct place place) {
  return place.store == GRADIENTS && !request->gradients[place.number].address;
}

static bool is_uniform(const struct request *request, struct usage use, const struct argument *a) {
  if (a->kind != ORIGIN) return a->kind != VIA;
  return a->place.store == LENGTH && !use.written && !request->extent.lengths;
}

static bool refuse(struct queue *queue, int kernel) {
  return fail(queue->request, VERILTL_RUNTIME, "internal error: kernel %d cannot take its call",
              kernel);
}

__attribute__((flatten))
bool enqueue(struct queue *queue, int kernel, const struct argument *arguments, int64_t count,
             int64_t repeats, bool downward) {
  if (kernel < 0 || repeats < 0 || repeats >= FAR) return refuse(queue, kernel);
  const struct usage *uses = signature_of(kernel)->uses, *end = uses + signature_of(kernel)->count;
  for (const struct usage *use = uses; use < end; use++)
    if (use->position >= count || !suits(queue->request, *use, &arguments[use->position]))
      return refuse(queue, kernel);

  bool wanted = false, independent = true, uniform = true, alone = true;
  for (const struct usage *use = uses; use < end; use++) {
    const struct argument *a = &arguments[use->position];
    uniform &= is_uniform(queue->request, *use, a);
    if (!use->written) continue;
    independent &= use->access == MOVING;
    wanted |= !is_unwanted(queue->request, a->place);
    for (const struct usage *other = uses; other < end; other++) {
      const struct argument *b = &arguments[other->position];
      /* A loop holds a still cell in a register, and reads an index again when it writes. */
      if (b->kind == VIA && same(a->place, b->indices)) {
        if (other->written) return refuse(queue, kernel);
        independent &= a->offset == 0;
        alone = false;
      }
      if (other == use || b->kind == SCALAR || !same(a->place, b->place)) continue;
      if (other->access == STILL) return refuse(queue, kernel);
      independent &= b->kind == ALONG && a->offset == b->offset;
      alone = false;
    }
  }
  if (!wanted) return true;

  int64_t before = queue->references.count;
  bool fits = RESERVE(queue->references, 2 * (end - uses)) && RESERVE(queue->calls, 1);
  for (const struct usage *use = uses; fits && use < end; use++) {
    fits = record(queue, &arguments[use->position], repeats);
    if (!fits || use->access != MOVING || !use->written) continue;
    queue->references.items[queue->references.count - 1].alone = alone;
    fits = record(queue, &arguments[use->position], repeats);
  }
  if (!fits) return fail_for_memory(queue->request);
  queue->calls.items[queue->calls.count++] = (struct call){
      kernel, queue->references.count - before, repeats, downward, independent, uniform};
  return true;
}
