/* The CPU quota that Linux's control groups set, in version 1 or 2. */
#ifndef KMPGREP_BASE_CGROUP_H
#define KMPGREP_BASE_CGROUP_H

#include <stddef.h>

/* The tightest quota of a process's group and of those above it, in CPUs, rounded up. SIZE_MAX if
 * there is none. The two files are the process's `cgroup` and `mountinfo` in /proc. */
size_t cgroup_cpu_quota(const char *groups_path, const char *mounts_path);

#endif
