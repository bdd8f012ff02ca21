/* Starts the OCaml runtime inside someone else's process, and lets one thread at a time use it.
 *
 * Threads. caml_c_thread_register belongs to the systhreads library, which needs it to give a
 * thread its place at the master lock and to find the roots on the stacks of threads that are
 * paused inside OCaml. Here no thread is ever paused inside OCaml: each holds `lock` from before
 * its callback until after it. Without systhreads, OCaml 4 has one global Caml_state, in which a
 * callback records the stack that it runs on and which it restores on return, so the lock is all
 * the registration that a thread needs. We leave systhreads out, which also spares the host its
 * tick thread and its signal handler.
 *
 * In OCaml 5 Caml_state is thread-local, and null in a thread that is not registered. There we do
 * link systhreads, and register each thread but the first for the length of its call. The master
 * lock is only ever taken inside `lock`, so a forked child finds it free. */
#include "runtime.h"

#define CAML_NAME_SPACE
#include <caml/callback.h>
#include <caml/mlvalues.h>
#include <caml/threads.h>
#include <caml/version.h>
#include <pthread.h>

#include "memory.h"
#include "primitives.h"

/* Start-up aborts if it runs out of memory. OCaml 5 maps a minor heap for each possible domain. */
#define START_BYTES ((OCAML_VERSION_MAJOR < 5 ? 32 : 320) << 20)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool started, running;

static void take_lock(void) { pthread_mutex_lock(&lock); }
static void drop_lock(void) { pthread_mutex_unlock(&lock); }

/* A fork waits for the script that is being made, so that the child inherits a heap at rest. It
 * takes the locks in the reverse of this order, and so as a request does. */
__attribute__((constructor)) static void guard_forks(void) {
  guard_memory_from_forks();
  pthread_atfork(take_lock, drop_lock, drop_lock);
}

#if OCAML_VERSION_MAJOR < 5
static void after_start(void) {}
static bool enter(void) { return true; }
static void leave(void) {}
#else
static _Thread_local bool started_here;

static void after_start(void) {
  started_here = true;
  caml_release_runtime_system();
}

static bool enter(void) {
  if (!started_here && !caml_c_thread_register()) return false;
  caml_acquire_runtime_system();
  return true;
}

static void leave(void) {
  caml_release_runtime_system();
  if (!started_here) caml_c_thread_unregister();
}
#endif

static bool ready(struct request *request) {
  if (!started) {
    static char *arguments[] = {"veriltl", NULL};
    if (!can_map(START_BYTES))
      return fail(request, VERILTL_NO_MEMORY, "out of memory: no room to start the OCaml runtime");
    started = true;
    running = !Is_exception_result(caml_startup_exn(arguments));
    after_start();
  }
  if (!running) return fail(request, VERILTL_RUNTIME, "the OCaml runtime did not start");
  return enter() || fail_for_memory(request);
}

bool ask_ocaml(struct request *request, const char *service) {
  take_lock();
  if (ready(request)) {
    show_ocaml(request);
    /* A service handles every exception, so one escapes only if memory runs out as it does so. */
    if (Is_exception_result(caml_callback_exn(*caml_named_value(service), Val_unit)))
      fail_for_memory(request);
    leave();
  }
  drop_lock();
  return request->status == VERILTL_OK;
}
