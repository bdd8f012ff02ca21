/* Threads that help with large batches. They start when first needed, and sleep in between. */
#define _GNU_SOURCE
#include "pool.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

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

#if defined(__linux__)
/* Within this library getenv finds nothing: see shields.c. */
static bool is_set(const char *prefix) {
  for (char **entry = environ; entry && *entry; entry++)
    if (strncmp(*entry, prefix, strlen(prefix)) == 0) return true;
  return false;
}

static void add_places(void *openmp, cpu_set_t *cores) {
  int (*count_places)(void) = (int (*)(void))dlsym(openmp, "omp_get_num_places");
  int (*count_cores)(int) = (int (*)(int))dlsym(openmp, "omp_get_place_num_procs");
  void (*list_cores)(int, int *) = (void (*)(int, int *))dlsym(openmp, "omp_get_place_proc_ids");
  if (!count_places || !count_cores || !list_cores) return;
  for (int place = 0; place < count_places(); place++) {
    int listed[CPU_SETSIZE], count = count_cores(place);
    if (count > CPU_SETSIZE) continue;
    list_cores(place, listed);
    for (int k = 0; k < count; k++) CPU_SET(listed[k], cores);
  }
}

/* The cores of this thread. If OpenMP binds threads, it has narrowed those to one of its places,
 * and all the places together are what the process was given. */
static bool usable_cores(cpu_set_t *cores) {
  if (sched_getaffinity(0, sizeof *cores, cores)) return false;
  if (!is_set("OMP_PROC_BIND=") && !is_set("OMP_PLACES=") && !is_set("GOMP_CPU_AFFINITY="))
    return true;
  add_places(RTLD_DEFAULT, cores);
  void *openmp = dlopen("libgomp.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (openmp) add_places(openmp, cores), dlclose(openmp);
  return true;
}
#endif

int veriltl_cores(void) {
#if defined(__linux__)
  cpu_set_t cores;
  if (usable_cores(&cores)) return CPU_COUNT(&cores);
#endif
  long online = sysconf(_SC_NPROCESSORS_ONLN);
  return online > 0 ? online : 1;
}

static void *help(void *unused) {
#if defined(__linux__)
  cpu_set_t cores;
  if (usable_cores(&cores)) sched_setaffinity(0, sizeof cores, &cores);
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
