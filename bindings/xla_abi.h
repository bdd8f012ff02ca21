/* What the handler touches of the structures that XLA hands to a custom call, so that building
 * needs no JAX. Each is declared up to the last field that is used. tests/jax_front/abi.c checks
 * every offset and constant against the header in jaxlib. */
#ifndef VERILTL_XLA_ABI_H
#define VERILTL_XLA_ABI_H
#include <stddef.h>
#include <stdint.h>

enum { XLA_BOOL = 1, XLA_INT32 = 4, XLA_INT64 = 5, XLA_FLOAT32 = 11, XLA_FLOAT64 = 12 };
enum { XLA_UINT32 = 8, XLA_BAD_ARGUMENT = 3, XLA_EXHAUSTED = 8, XLA_STRING = 4, XLA_QUERY = 1 };

/* Most structures start with their size and a chain of extensions. */
struct xla_head { size_t size; struct xla_extension *extension; };

struct xla_version { struct xla_head head; int major, minor; };
struct xla_metadata { size_t size; struct xla_version version; uint32_t traits; };
struct xla_extension { size_t size; int kind; void *next; struct xla_metadata *metadata; };

struct xla_failure { struct xla_head head; const char *message; int code; };
struct xla_services {
  struct xla_head head;
  struct xla_version version;
  const void *unused;
  void *(*new_error)(struct xla_failure *);
};

struct xla_buffer { struct xla_head head; int dtype; void *data; int64_t rank, *shape; };
struct xla_buffers { struct xla_head head; int64_t count; int *kinds; struct xla_buffer **items; };
struct xla_string { const char *bytes; size_t length; };
struct xla_attributes { struct xla_head head; int64_t count; int *kinds; void *names, **items; };

struct xla_frame {
  struct xla_head head;
  const struct xla_services *services;
  void *context;
  int stage;
  struct xla_buffers operands, results;
  struct xla_attributes attributes;
};

#endif
