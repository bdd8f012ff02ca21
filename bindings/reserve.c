/* Makes running out of memory an exception, wherever it happens. The other half is heap.ml.
 *
 * OCaml raises Out_of_memory when a row does not fit, but aborts the process when the heap cannot
 * grow during a minor collection. So some address space is held back, untouched. The linker sends
 * the runtime's allocations here, and one that fails during a minor collection gets that space.
 * heap.ml then sees that the reserve is spent, and abandons the call.
 *
 * OCaml 5 grows its heap without malloc, so there heap.ml asks for room in advance instead. */
#define CAML_NAME_SPACE
#include <caml/mlvalues.h>
#include <caml/version.h>
#include <malloc.h>
#include <sys/mman.h>

#include "call.h"

#if OCAML_VERSION_MAJOR < 5
#define IN_MINOR_COLLECTION Caml_state_field(in_minor_collection)
#else
#define IN_MINOR_COLLECTION false
#endif

/* Room for a few heap increments, and for the runtime's table of pages to double. */
#define RESERVE_BYTES (64 << 20)

static void *reserve;

static void *map(uint64_t bytes) {
  void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

bool can_map(uint64_t bytes) {
  void *start = map(bytes);
  return start && munmap(start, bytes) == 0;
}

bool hold_reserve(void) { return reserve || (reserve = map(RESERVE_BYTES)); }

static bool spend_reserve(void) {
  if (!reserve || !IN_MINOR_COLLECTION) return false;
  munmap(reserve, RESERVE_BYTES);
  reserve = NULL;
  return true;
}

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);

void *__wrap_malloc(size_t size) {
  void *block = __real_malloc(size);
  return block || !spend_reserve() ? block : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
  void *block = __real_calloc(count, size);
  return block || !spend_reserve() ? block : __real_calloc(count, size);
}

value heap_has_reserve(value unit) { return Val_bool(reserve); }
value heap_can_map(value bytes) { return Val_bool(can_map(Long_val(bytes))); }

value heap_trim(value unit) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return Val_unit;
}
