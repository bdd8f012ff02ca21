/* Starts the OCaml runtime inside someone else's process, and lets one thread at a time use it.
 *
 * Threads. caml_c_thread_register belongs to the systhreads library, which needs it to give a
 * thread its place at the master lock and to find the roots on the stacks of threads that are
 * paused inside OCaml. We do not link systhreads, and no thread is ever paused inside OCaml: each
 * holds `lock` from before its callback until after it. OCaml 4 then has one global Caml_state, in
 * which a callback records the stack that it runs on and which it restores on return, so the lock
 * is all the registration that a thread needs. That also spares the host systhreads' tick thread
 * and its signal handler, and leaves nothing to rebuild after a fork.
 *
 * In OCaml 5 Caml_state is thread-local, and null in a thread that is not registered. There, only
 * the thread that made the first call is served, and the others get an error. */
#define CAML_NAME_SPACE
#include <caml/callback.h>
#include <caml/mlvalues.h>
#include <caml/version.h>
#include <pthread.h>
#include <signal.h>

#include "call.h"

/* Start-up aborts if it runs out of memory. OCaml 5 maps a minor heap for each possible domain. */
#define START_BYTES ((OCAML_VERSION_MAJOR < 5 ? 16 : 320) << 20)

struct call *current;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool started;
static pthread_key_t started_here; /* set in the thread that started the runtime */
static const value *serve;

static void take_lock(void) { pthread_mutex_lock(&lock); }
static void drop_lock(void) { pthread_mutex_unlock(&lock); }

/* A fork waits for the call in progress, so that the child inherits a heap at rest. */
__attribute__((constructor)) static void guard_forks(void) {
  pthread_atfork(take_lock, drop_lock, drop_lock);
}

/* The linker sends the runtime's calls of these four functions here; the host's are untouched.
 * So the host's SIGSEGV handler and alternate stack are never replaced, not even for a moment.
 * OCaml wants them only to detect stack overflow, and nothing that we run recurses deeply. */
int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  if (old) *old = (struct sigaction){.sa_handler = SIG_DFL};
  return 0;
}

int __wrap_sigaltstack(const stack_t *stack, stack_t *old) {
  if (old) *old = (stack_t){.ss_flags = SS_DISABLE};
  return 0;
}

/* OCAMLRUNPARAM is meant for the user's own programs. Here it could abort start-up. */
char *__wrap_getenv(const char *name) { return NULL; }
char *__wrap_secure_getenv(const char *name) { return NULL; }

static bool ready(struct call *call) {
  if (!started) {
    static char *arguments[] = {"veriltl", NULL};
    if (!can_map(START_BYTES) || pthread_key_create(&started_here, NULL))
      return fail(call, VERILTL_NO_MEMORY, "out of memory: no room to start the OCaml runtime");
    started = true;
    pthread_setspecific(started_here, &started);
    if (!Is_exception_result(caml_startup_exn(arguments))) serve = caml_named_value("serve");
  }
  if (!serve) return fail(call, VERILTL_RUNTIME, "the OCaml runtime did not start");
  if (OCAML_VERSION_MAJOR >= 5 && !pthread_getspecific(started_here))
    return fail(call, VERILTL_RUNTIME,
                "built with OCaml 5, veriltl serves only the thread that called it first; "
                "build it with OCaml 4.13 or 4.14 to call it from several threads");
  return hold_reserve() || fail(call, VERILTL_NO_MEMORY, "out of memory: no room to work in");
}

void run_call(struct call *call) {
  take_lock();
  if (ready(call)) {
    current = call;
    /* `serve` handles every exception, so one escapes only if memory runs out as it does so. */
    if (Is_exception_result(caml_callback_exn(*serve, Val_unit)))
      fail(call, VERILTL_NO_MEMORY, "out of memory");
    current = NULL;
  }
  drop_lock();
}
