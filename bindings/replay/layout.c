/* A row that no later call uses hands its cells on, so that a block stays in the cache. */
#include "layout.h"

#include <stdlib.h>

enum { SIZES = 8 * 32 };

struct planner {
  struct queue *queue;
  struct layout *layout;
  int32_t spare[SIZES]; /* for each size, one more than a row whose cells are free, or 0 */
  int32_t *next_spare;  /* the same after each such row */
};

int64_t steps_in(const struct request *request, enum store store) {
  bool result = store == OUTPUTS || store == WEIGHTS;
  return result && !wants_every_step(request) ? 1 : request->longest - request->dropped;
}

/* Rounds a row's size up to four binary digits, and numbers the sizes that remain. A long row gets
 * 8 cells more, or all rows would compete for the same lines of the cache. */
static int size_class(const struct row *row, int64_t *cells) {
  int64_t size = row->high - row->low;
  int shift = max(0, 60 - __builtin_clzll(size));
  int64_t digits = ((size - 1) >> shift) + 1;
  *cells = (digits << shift) + (shift > 3 ? 8 : 0);
  return 8 * shift + digits;
}

static void act(struct planner *planner, int kind, int32_t row, int64_t work) {
  struct layout *layout = planner->layout;
  layout->actions.items[layout->actions.count++] = (struct action){kind, row};
  layout->work += work + 4;
}

static void open_row(struct planner *planner, int32_t number, bool fill) {
  struct row *rows = planner->queue->rows.items, *row = &rows[number];
  int64_t cells, first = planner->layout->cells;
  int32_t *spare = &planner->spare[size_class(row, &cells)];
  if (*spare) {
    first = rows[*spare - 1].origin + rows[*spare - 1].low;
    *spare = planner->next_spare[*spare - 1];
  } else {
    planner->layout->cells += cells;
  }
  row->origin = first - row->low;
  row->placed = true;
  if (fill && row->place.store <= INDICES) act(planner, FILL, number, cells / 2);
}

static void close_row(struct planner *planner, int32_t number) {
  const struct row *row = &planner->queue->rows.items[number];
  int64_t cells;
  int32_t *spare = &planner->spare[size_class(row, &cells)];
  planner->next_spare[number] = *spare;
  *spare = number + 1;
  const veriltl_array *gradients = planner->queue->request->gradients;
  if (row->place.store == OUTPUTS ||
      (row->place.store == GRADIENTS && gradients[row->place.number].address))
    act(planner, DELIVER, number, cells / 2);
}

/* A row of zeros need not be cleared if its first call writes every cell, and reads just the cell
 * that it writes. That call can read the constant 0 instead. */
static bool can_read_zero(const struct queue *queue, const struct reference *first,
                          int64_t repeats) {
  const struct row *row = &queue->rows.items[first->row];
  return first->alone && queue->constants.count && row->place.store >= OUTPUTS &&
         row->low == first->offset && row->high == first->offset + repeats;
}

/* A row that is written and never read needs only room for one vector, which each step overwrites.
 * `source` is the first reference to it, and the next one is where it is written. */
static void shrink_if_unread(struct queue *queue, struct reference *source) {
  struct row *row = &queue->rows.items[source->row];
  bool unread = source->alone && row->last == source + 1 - queue->references.items;
  if (!unread || row->place.store <= INDICES) return;
  row->low = 0, row->high = MAX_WIDTH;
  source[0] = source[1] = (struct reference){.row = source->row, .motion = STAYS, .offset = 0};
}

/* Makes an INTAKE of the last two actions, if they are the filling of a signal and a call that goes
 * up through all its steps. */
static void join_filling(const struct queue *queue, struct layout *layout, const struct call *call,
                         const struct reference *references) {
  if (layout->actions.count < 2 || call->independent || call->downward) return;
  struct action *action = &layout->actions.items[layout->actions.count - 2];
  if (action->kind != FILL || queue->rows.items[action->row].place.store != SIGNALS) return;
  if (call->repeats != steps_in(queue->request, SIGNALS)) return;
  for (const struct reference *r = references; r < references + call->reference_count; r++)
    if (r->row == action->row && (r->motion != MOVES || r->offset != 0)) return;
  action->kind = INTAKE;
  layout->actions.count--;
}

/* Makes a RELAY of the last two actions, if they are a call and the delivery of the row that its
 * last reference writes. If the one before is now a constant, nothing has read that row. */
static void join_delivery(const struct queue *queue, struct layout *layout, const struct call *call,
                          const struct reference *last) {
  struct action *action = &layout->actions.items[layout->actions.count - 1];
  if (action->kind != DELIVER || action[-1].kind != RUN || action->row != last->row) return;
  bool gradient = queue->rows.items[last->row].place.store == GRADIENTS;
  bool whole = last->offset == 0 && call->repeats == queue->request->extent.steps;
  if (!gradient || !whole || !call->independent || last[-1].row >= 0) return;
  action[-1] = (struct action){RELAY, last->row};
  layout->actions.count--;
}

/* Every array of the caller's gets a whole row, even one that no call uses. */
static bool add_arrays(struct queue *queue) {
  const struct request *request = queue->request;
  bool fits = true;
#define ADD(store, number) \
  fits &= row_for(queue, (struct place){store, number}, 0, steps_in(request, store)) >= 0
  for (int64_t j = 0; j < request->formula.signal_count; j++) {
    ADD(SIGNALS, j);
    if (request->gradients && request->gradients[j].address) ADD(GRADIENTS, j);
  }
  for (int64_t i = 0; i < (wants_every_node(request) ? request->formula.node_count : 1); i++)
    ADD(OUTPUTS, i);
  if (queue->row_numbers[STAMPS].count) ADD(STAMPS, 0);
  if (queue->row_numbers[WEIGHTS].count) ADD(WEIGHTS, 0);
  return fits;
}

bool lay_out(struct queue *queue, struct layout *layout) {
  struct planner planner = {.queue = queue, .layout = layout};
  if (!add_arrays(queue) || !RESERVE(layout->actions, queue->calls.count + 2 * queue->rows.count) ||
      !(planner.next_spare = malloc(queue->rows.count * sizeof *planner.next_spare)))
    return fail_for_memory(queue->request);

  const struct row *rows = queue->rows.items;
  for (int32_t number = 0; number < queue->rows.count; number++) {
    if (rows[number].last >= 0) continue;
    open_row(&planner, number, true);
    close_row(&planner, number);
  }
  struct reference *references = queue->references.items;
  for (int64_t c = 0, first = 0; c < queue->calls.count; c++) {
    int64_t end = first + queue->calls.items[c].reference_count;
    for (int64_t r = first; r < end; r++) {
      int32_t number = references[r].row;
      if (number < 0 || rows[number].placed) continue;
      shrink_if_unread(queue, &references[r]);
      bool spared = can_read_zero(queue, &references[r], queue->calls.items[c].repeats);
      open_row(&planner, number, !spared);
      if (spared) references[r] = (struct reference){.row = -1, .motion = STAYS, .offset = 0};
    }
    act(&planner, RUN, 0, queue->calls.items[c].repeats);
    join_filling(queue, layout, &queue->calls.items[c], &references[first]);
    for (int64_t r = first; r < end; r++)
      if (references[r].row >= 0 && rows[references[r].row].last == r)
        close_row(&planner, references[r].row);
    join_delivery(queue, layout, &queue->calls.items[c], &references[end - 1]);
    first = end;
  }
  free(planner.next_spare);
  return true;
}
