/* Calling another library that prints on standard error and cannot be told not to. */
#ifndef BXC_BASE_QUIET_H
#define BXC_BASE_QUIET_H

#include <stddef.h>

/* Runs `job` on a thread of its own and waits for it. The first line that it printed goes to
 * `said` instead, cut to `size` bytes with its NUL. The job must leave no descriptor open.
 * Returns 0, or an errno value if the job could not be run. Only Linux can keep one thread quiet;
 * elsewhere the job prints as it always does. */
int bxc_run_quietly(void (*job)(void *context), void *context, char *said, size_t size);

#endif
