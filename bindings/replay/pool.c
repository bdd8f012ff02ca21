/* Threads that help with large batches. They start when first needed, and sleep in between. */
#define _GNU_SOURCE
#include "pool.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

enum { MAX_THREADS = 256, STACK_BYTES = 512 << 10 };

struct offer {
  struct offer *next;
  void (*work)(void *);
  void *data;
  int wanted, working;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t offered = PTHREAD_COND_INITIALIZER, finished = PTHREAD_COND_INITIALIZER;
static struct offer *offers;
static int threads;

static void take_lock(void) { pthread_mutex_lock(&lock); }
static void drop_lock(void) { pthread_mutex_unlock(&lock); }

/* A forked child has none of the threads, and nobody who waits. */
static void start_afresh(void) {
  offers = NULL;
  threads = 0;
  pthread_cond_init(&offered, NULL);
  pthread_cond_init(&finished, NULL);
  drop_lock();
}

__attribute__((constructor)) static void guard_forks(void) {
  pthread_atfork(take_lock, drop_lock, start_afresh);
}

static void *help(void *unused) {
#if defined(__linux__)
  pthread_setname_np(pthread_self(), "veriltl");
#elif defined(__APPLE__)
  pthread_setname_np("veriltl");
#endif
  take_lock();
  while (true) {
    struct offer *offer = offers;
    while (offer && !offer->wanted) offer = offer->next;
    if (!offer) {
      pthread_cond_wait(&offered, &lock);
      continue;
    }
    offer->wanted--;
    offer->working++;
    drop_lock();
    offer->work(offer->data);
    take_lock();
    if (--offer->working == 0) pthread_cond_broadcast(&finished);
  }
  return NULL;
}

/* The thread inherits the request's floating-point settings, and leaves signals to the host. */
static bool start_thread(void) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes)) return false;
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  sigset_t all, callers;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &callers);
  pthread_t thread;
  bool started = pthread_create(&thread, &attributes, help, NULL) == 0;
  pthread_sigmask(SIG_SETMASK, &callers, NULL);
  pthread_attr_destroy(&attributes);
  return started;
}

void share(void (*work)(void *), void *data, int helpers) {
  if (helpers <= 0) return work(data);
  take_lock();
  while (threads < helpers && threads < MAX_THREADS && start_thread()) threads++;
  struct offer offer = {offers, work, data, helpers, 0};
  offers = &offer;
  drop_lock();
  for (int k = 0; k < helpers && k < MAX_THREADS; k++) pthread_cond_signal(&offered);

  work(data);

  take_lock();
  struct offer **link = &offers;
  while (*link != &offer) link = &(*link)->next;
  *link = offer.next;
  while (offer.working) pthread_cond_wait(&finished, &lock);
  drop_lock();
}
