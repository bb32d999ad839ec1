/* Starting a thread so that it is of use at once: on a small stack, and on a CPU of its own. */
#include "base/thread.h"

#include "base/common.h"
#include "base/sandbox.h"

#include <limits.h>
#include <sched.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Nothing here recurses deeply, and small stacks let threads start under a tight `ulimit -v`. */
enum { STACK_BYTES = 512 * KIB };

/* glibc would reserve 64 MiB of addresses for each thread's own heap. */
static void share_heap_if_limited(void)
{
#ifdef M_ARENA_MAX
    if (thread_addresses_are_limited())
        mallopt(M_ARENA_MAX, 1);
#endif
}

#if defined __linux__ && defined HAVE_PTHREAD_ATTR_SETAFFINITY_NP

/* Linux may queue a new thread behind its busy parent until the next tick, which was measured at
 * 3 ms with another CPU idle. So the thread is made to start elsewhere, and then set free. */
static bool start_elsewhere(pthread_t *thread, pthread_attr_t *attributes, void *(*run)(void *),
                            void *argument)
{
    cpu_set_t allowed;
    const int here = sandbox_allows_optional_calls() ? sched_getcpu() : -1;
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
#if defined HAVE_CLOSE_RANGE && defined CLOSE_RANGE_UNSHARE
    if (sandbox_allows_optional_calls())
        (void)close_range(STDERR_FILENO + 1, UINT_MAX, CLOSE_RANGE_UNSHARE);
#endif
}
