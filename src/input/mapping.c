#include "input/mapping.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

const uint8_t *mapping_move(struct file_mapping *mapping, int descriptor, uint64_t file_size,
                            uint64_t start, uint64_t end, size_t padding)
{
    const uint64_t page = (uint64_t)sysconf(_SC_PAGESIZE);
    const uint64_t first = start / page * page;
    if (end + padding > (file_size + page - 1) / page * page)
        return NULL;
    const size_t size = (size_t)(end + padding - first);
    void *pages = mmap(NULL, size, PROT_READ, MAP_SHARED, descriptor, (off_t)first);
    if (pages == MAP_FAILED)
        return NULL;
    mapping_release(mapping);
    *mapping = (struct file_mapping){pages, size};
    return (const uint8_t *)pages + (start - first);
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
