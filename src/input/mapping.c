#include "input/mapping.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 * MIB,

    /* Mapped pages count as resident, so only so many are mapped at a time. */
    USUAL_MAPPING = 3 * HUGE_PAGE,

    /* The page cache holds a file in folios, and maps the whole of one at its first fault. */
    LARGE_FOLIO = 256 * KIB,
    SAMPLES = 16,
    MOST_SMALL_SAMPLES = 5,
};

static uint64_t round_up(uint64_t value, uint64_t unit)
{
    return (value + unit - 1) / unit * unit;
}

#if defined MADV_POPULATE_READ && defined RUSAGE_THREAD

enum sample { SAMPLE_LARGE, SAMPLE_SMALL, SAMPLE_ABSENT };

static enum sample take_sample(int descriptor, uint64_t position)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *pages = mmap(NULL, HUGE_PAGE, PROT_READ, MAP_SHARED, descriptor, (off_t)position);
    if (pages == MAP_FAILED)
        return SAMPLE_ABSENT;
    struct rusage before;
    struct rusage after;
    const bool was_cached =
        madvise(pages, HUGE_PAGE, MADV_RANDOM) == 0 && getrusage(RUSAGE_THREAD, &before) == 0 &&
        madvise(pages, page, MADV_POPULATE_READ) == 0 &&
        madvise(pages + LARGE_FOLIO - page, page, MADV_POPULATE_READ) == 0 &&
        getrusage(RUSAGE_THREAD, &after) == 0 && after.ru_majflt == before.ru_majflt;
    munmap(pages, HUGE_PAGE);
    if (!was_cached)
        return SAMPLE_ABSENT;
    return after.ru_minflt - before.ru_minflt == 1 ? SAMPLE_LARGE : SAMPLE_SMALL;
}

bool mapping_is_cheap(int descriptor, uint64_t file_size)
{
    const uint64_t huge_pages = file_size / HUGE_PAGE;
    size_t small = 0;
    for (uint64_t i = 0; i < SAMPLES; i++) {
        const enum sample sample =
            take_sample(descriptor, (2 * i + 1) * huge_pages / SAMPLES / 2 * HUGE_PAGE);
        small += sample == SAMPLE_SMALL;
        if (sample == SAMPLE_ABSENT || small > MOST_SMALL_SAMPLES)
            return false;
    }
    return true;
}

#else

bool mapping_is_cheap(int descriptor, uint64_t file_size)
{
    (void)descriptor, (void)file_size;
    return false;
}

#endif

const uint8_t *mapping_move(struct file_mapping *mapping, int descriptor, uint64_t file_size,
                            uint64_t start, uint64_t end, size_t padding)
{
    const uint64_t limit = round_up(file_size, (uint64_t)sysconf(_SC_PAGESIZE));
    end += padding;
    if (end > limit)
        return NULL;
    if (start < mapping->start || end > mapping->start + mapping->size) {
        const uint64_t first = start / HUGE_PAGE * HUGE_PAGE;
        const uint64_t last = max_u64(round_up(end, HUGE_PAGE), first + USUAL_MAPPING);
        const size_t size = (size_t)(min_u64(last, limit) - first);
        void *pages = mmap(NULL, size, PROT_READ, MAP_SHARED, descriptor, (off_t)first);
        if (pages == MAP_FAILED)
            return NULL;
        mapping_release(mapping);
        *mapping = (struct file_mapping){pages, size, first};
    }
    return (const uint8_t *)mapping->pages + (start - mapping->start);
}

void mapping_release(struct file_mapping *mapping)
{
    if (mapping->pages)
        munmap(mapping->pages, mapping->size);
    *mapping = (struct file_mapping){0};
}

struct guard {
    const struct file_mapping *mapping;
    sigjmp_buf escape;
};

static _Thread_local struct guard *volatile innermost_guard;

static void on_bus_error(int number, siginfo_t *fault, void *context)
{
    (void)context;
    struct guard *guard = innermost_guard;
    if (guard &&
        (uintptr_t)fault->si_addr - (uintptr_t)guard->mapping->pages < guard->mapping->size)
        siglongjmp(guard->escape, 1);
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_bus_errors(void)
{
    const struct sigaction action = {.sa_sigaction = on_bus_error,
                                     .sa_flags = SA_SIGINFO | SA_NODEFER};
    sigaction(SIGBUS, &action, NULL);
}

bool mapping_guard(const struct file_mapping *mapping, void (*run)(void *), void *argument)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, catch_bus_errors);

    struct guard *const outer = innermost_guard;
    struct guard guard = {.mapping = mapping};
    if (sigsetjmp(guard.escape, 0) != 0) {
        innermost_guard = outer;
        return false;
    }
    innermost_guard = &guard;
    run(argument);
    innermost_guard = outer;
    return true;
}
