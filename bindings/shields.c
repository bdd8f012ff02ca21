/* Stands between the OCaml runtime and four functions of the C library. These definitions are not
 * exported, so they catch the calls of this library alone, and the host's are untouched. */
#include <signal.h>
#include <stddef.h>

/* The host's SIGSEGV handler and alternate stack are never replaced, not even for a moment. OCaml
 * wants them only to detect stack overflow, and nothing that we run recurses deeply. */
int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  if (old) *old = (struct sigaction){.sa_handler = SIG_DFL};
  return 0;
}

int sigaltstack(const stack_t *stack, stack_t *old) {
  if (old) *old = (stack_t){.ss_flags = SS_DISABLE};
  return 0;
}

/* OCAMLRUNPARAM is meant for the user's own programs. Here it could abort start-up. */
char *getenv(const char *name) { return NULL; }
char *secure_getenv(const char *name) { return NULL; }
