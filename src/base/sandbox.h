/* A seccomp filter may kill the process for a system call that it does not expect, and a process
 * cannot ask which calls those are. So under any filter, kmpgrep makes no call that is only for
 * speed. */
#ifndef KMPGREP_BASE_SANDBOX_H
#define KMPGREP_BASE_SANDBOX_H

#include <stdbool.h>
#include <stddef.h>

/* False if a filter is active, or if Linux will not say. The first call reads a file of /proc, in
 * some 20 microseconds, and later ones cost nothing. Safe from any thread; keeps errno. */
bool sandbox_allows_optional_calls(void);

/* How many CPUs the process's affinity names, learnt without a call of its own; 0 if unknown. */
size_t sandbox_cpus_allowed(void);

#endif
