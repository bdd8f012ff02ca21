#ifndef VERILTL_POOL_H
#define VERILTL_POOL_H

/* Runs work(data) here, and on up to `helpers` other threads that are free before it returns here.
 * So the work must share itself out, and be complete once every run of it has returned. */
void share(void (*work)(void *), void *data, int helpers);

/* How many cores the helpers may run on. cffi reads this file too. */
int veriltl_cores(void);

#endif
