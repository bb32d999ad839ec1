#include "base/thread.h"

#include "base/common.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Nothing here recurses deeply, and small stacks let threads start under a tight `ulimit -v`. */
enum { STACK_BYTES = 512 * KIB };

/* A thread's stack, sinks, buffers and mapping come to about half of this. The rest is left for a
 * walk, a decoder or a long line. */
enum { ADDRESSES_PER_THREAD = 16 * MIB };

static bool addresses_are_limited(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static bool has_addresses_for(size_t threads)
{
    if (threads > SIZE_MAX / ADDRESSES_PER_THREAD)
        return false;
    const size_t size = threads * ADDRESSES_PER_THREAD;
    void *trial = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, size) == 0;
}

size_t thread_fit_in_memory(size_t wanted)
{
    while (wanted > 1 && addresses_are_limited() && !has_addresses_for(wanted))
        wanted /= 2;
    return wanted;
}

/* glibc would reserve 64 MiB of addresses for each thread's own heap. */
static void share_heap_if_limited(void)
{
#ifdef M_ARENA_MAX
    if (addresses_are_limited())
        mallopt(M_ARENA_MAX, 1);
#endif
}

#ifdef HAVE_PTHREAD_ATTR_SETAFFINITY_NP

/* Linux may queue a new thread behind its busy parent until the next tick, which was measured at
 * 3 ms with another CPU idle. So the thread is made to start elsewhere, and then set free. */
static bool start_elsewhere(pthread_t *thread, pthread_attr_t *attributes, void *(*run)(void *),
                            void *argument)
{
    cpu_set_t allowed;
    const int here = sched_getcpu();
    const bool has_choice =
        here >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0 && CPU_COUNT(&allowed) > 1;
    if (has_choice) {
        cpu_set_t others = allowed;
        CPU_CLR((size_t)here, &others);
        pthread_attr_setaffinity_np(attributes, sizeof others, &others);
    }
    const bool started = pthread_create(thread, attributes, run, argument) == 0;
    if (started && has_choice)
        pthread_setaffinity_np(*thread, sizeof allowed, &allowed);
    return started;
}

#else

static bool start_elsewhere(pthread_t *thread, pthread_attr_t *attributes, void *(*run)(void *),
                            void *argument)
{
    return pthread_create(thread, attributes, run, argument) == 0;
}

#endif

bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    share_heap_if_limited();
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    const bool started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                         start_elsewhere(thread, &attributes, run, argument);
    pthread_attr_destroy(&attributes);
    return started;
}

void thread_own_descriptors(void)
{
#ifdef CLOSE_RANGE_UNSHARE
    (void)close_range(STDERR_FILENO + 1, UINT_MAX, CLOSE_RANGE_UNSHARE); /* only for speed */
#endif
}

size_t thread_most_with_files(void)
{
    enum { OTHER_DESCRIPTORS = 8 };
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return 1;
    const uint64_t spare = saturating_subtract(limit.rlim_cur, OTHER_DESCRIPTORS);
    return (size_t)max_u64(min_u64(spare / 2, SIZE_MAX), 1);
}

/* The numbers that start a cgroup's file; 0 for a missing one, or one that means "no limit". */
static void read_numbers(const char *group, const char *name, long long numbers[2])
{
    char path[PATH_MAX];
    char line[64];
    numbers[0] = numbers[1] = 0;
    const int length = snprintf(path, sizeof path, "/sys/fs/cgroup%s/%s", group, name);
    FILE *file = length < (int)sizeof path ? fopen(path, "re") : NULL;
    if (!file)
        return;
    if (fgets(line, sizeof line, file)) {
        char *rest = line;
        numbers[0] = strtoll(rest, &rest, 10);
        numbers[1] = strtoll(rest, NULL, 10);
    }
    fclose(file);
}

static size_t within_quota(size_t cpus, long long quota, long long period)
{
    return quota > 0 && period > 0 ? (size_t)min_u64(cpus, (uint64_t)((quota - 1) / period + 1))
                                   : cpus;
}

/* Version 2 of cgroups: this process's group and each one above it may have a quota. */
static size_t within_unified_quotas(size_t cpus)
{
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return cpus;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, groups)) {
        if (strncmp(line, "0::/", 4) != 0)
            continue;
        char *group = line + 3;
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            long long limit[2];
            *end = '\0';
            read_numbers(group, "cpu.max", limit);
            cpus = within_quota(cpus, limit[0], limit[1]);
        }
    }
    fclose(groups);
    return cpus;
}

/* Version 1, as a container sees its own group. */
static size_t within_legacy_quota(size_t cpus)
{
    long long quota[2];
    long long period[2];
    read_numbers("/cpu", "cpu.cfs_quota_us", quota);
    read_numbers("/cpu", "cpu.cfs_period_us", period);
    return within_quota(cpus, quota[0], period[0]);
}

static size_t cpus_in_affinity(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

size_t thread_usable_cpus(void)
{
    return within_legacy_quota(within_unified_quotas(cpus_in_affinity()));
}
