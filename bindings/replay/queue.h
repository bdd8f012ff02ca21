/* The queue of kernel calls that the exported code makes, in the terms of Machine.thy. */
#ifndef VERILTL_QUEUE_H
#define VERILTL_QUEUE_H
#include "request.h"
#include "sets.h"

/* In the order of the constructors of Verified.store, which calls.ml checks. */
enum store {
  SIGNALS, STAMPS, LENGTH, WEIGHTS, OUTPUTS, GRADIENTS, ADJOINTS, INDICES, MANTISSAS, EXPONENTS,
  SCRATCH, KEPT_1, KEPT_2, KEPT_3, STORES
};

struct place { enum store store; int64_t number; };

struct argument {
  enum argument_kind { SCALAR, ALONG, ORIGIN, VIA } kind;
  struct place place, indices;
  union { double number; int64_t offset, bound; };
};

/* A place that some call uses. Its cells run from `low` up to `high`, and the last reference to it
 * is number `last`. Cell 0 is put at `origin` by the layout. */
struct row {
  struct place place;
  int64_t low, high, last, origin;
  bool placed;
};

enum motion { STAYS, MOVES, BOUNDED };

/* An operand before its row has been placed. A row of -1 stands for constant number `offset`. */
struct reference {
  int32_t row;
  uint8_t motion;
  bool alone;     /* whether it is the source of the only argument that names a written row */
  int64_t offset; /* or the bound */
};

struct call {
  int kernel, reference_count;
  int64_t repeats;
  bool downward;
  bool independent; /* whether steps can be taken several at a time */
  bool uniform;     /* whether its still cells are the same in all lanes, and it has no index */
};

#define LIST(type) struct { type *items; int64_t count, room; }

/* Makes room for `more` items, and tells whether there was memory for them. */
#define RESERVE(list, more)                 \
  ((list).count + (more) <= (list).room || \
   grow(&(list).items, &(list).room, (list).count + (more), sizeof *(list).items))
bool grow(void *items, int64_t *room, int64_t wanted, size_t size);

enum { RECENT_BITS = 6 };

struct queue {
  struct request *request;
  LIST(struct call) calls;
  LIST(struct reference) references;
  LIST(struct row) rows;
  LIST(double) constants;                  /* the first is 0 */
  LIST(int32_t) row_numbers[STORES];       /* the row of each place, or -1 */
  int32_t recent[1 << RECENT_BITS];        /* by hash, one more than a constant's number, or 0 */
};

/* An empty queue. If there is no memory for it, the request fails and the result is null. */
struct queue *take_queue(struct request *request);
void return_queue(struct queue *queue);

/* Adds a call, having checked that the kernel's loop would do what Machine.thy says. */
bool enqueue(struct queue *queue, int kernel, const struct argument *arguments, int64_t count,
             int64_t repeats, bool downward);

/* The row of a place, made if need be, and widened to hold those cells. -1 on failure. */
int32_t row_for(struct queue *queue, struct place place, int64_t low, int64_t high);

#endif
