/* Stands between kmpgrep and libc, through the linker's --wrap, and makes calls go wrong.
 *
 *   FAULT_CALL    allocate, read, write, map or thread
 *   FAULT_EFFECT  fail: that call fails          fail-on: so do all later ones
 *                 short: it and all later ones move only a few bytes
 *                 interrupt, block: it and every second one after it give EINTR, or EAGAIN
 *                 fail-inside: that mapping and all later ones have pages that cannot be read
 *   FAULT_AT      which call of that kind, from 1
 *   FAULT_MARK    a file to create when the fault happens
 *
 * Standard error is spared, so that diagnostics can be checked. */

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#if defined __GLIBC__ && defined _FILE_OFFSET_BITS
#define __wrap_pread __wrap_pread64
#define __real_pread __real_pread64
#define __wrap_mmap __wrap_mmap64
#define __real_mmap __real_mmap64
#endif

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
int __real_posix_memalign(void **result, size_t alignment, size_t size);
char *__real_strdup(const char *text);
char *__real_strndup(const char *text, size_t most);
void *__real_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument);
ssize_t __real_read(int file, void *into, size_t size);
ssize_t __real_pread(int file, void *into, size_t size, off_t offset);
ssize_t __real_write(int file, const void *from, size_t size);
ssize_t __real_writev(int file, const struct iovec *parts, int count);

static atomic_ulong calls;

static bool is_set_to(const char *variable, const char *value)
{
    const char *setting = getenv(variable);
    return setting && strcmp(setting, value) == 0;
}

static bool strikes(const char *call)
{
    const char *at = getenv("FAULT_AT");
    if (!at || !is_set_to("FAULT_CALL", call))
        return false;

    const unsigned long first = strtoul(at, NULL, 10);
    const unsigned long number = ++calls;
    const char *mark = getenv("FAULT_MARK");
    if (number == first && mark)
        close(creat(mark, 0600));

    if (number < first || is_set_to("FAULT_EFFECT", "fail"))
        return number == first;
    if (is_set_to("FAULT_EFFECT", "interrupt") || is_set_to("FAULT_EFFECT", "block"))
        return (number - first) % 2 == 0;
    return true;
}

static bool runs_out(const char *call)
{
    if (!strikes(call))
        return false;
    errno = ENOMEM;
    return true;
}

/* Whether a read or write goes ahead, perhaps with a smaller size. If not, sets errno. */
static bool transfers(const char *call, int file, size_t *size, int failure)
{
    if (file == STDERR_FILENO || !strikes(call))
        return true;
    if (is_set_to("FAULT_EFFECT", "short")) {
        const size_t few = 1 + calls % 7;
        *size = *size < few ? *size : few;
        return true;
    }
    errno = is_set_to("FAULT_EFFECT", "interrupt") ? EINTR
            : is_set_to("FAULT_EFFECT", "block")   ? EAGAIN
                                                   : failure;
    return false;
}

void *__wrap_malloc(size_t size)
{
    return runs_out("allocate") ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return runs_out("allocate") ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
    return runs_out("allocate") ? NULL : __real_realloc(old, size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return runs_out("allocate") ? NULL : __real_aligned_alloc(alignment, size);
}

int __wrap_posix_memalign(void **result, size_t alignment, size_t size)
{
    return runs_out("allocate") ? ENOMEM : __real_posix_memalign(result, alignment, size);
}

char *__wrap_strdup(const char *text)
{
    return runs_out("allocate") ? NULL : __real_strdup(text);
}

char *__wrap_strndup(const char *text, size_t most)
{
    return runs_out("allocate") ? NULL : __real_strndup(text, most);
}

void *__wrap_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset)
{
    const off_t far_past_the_end = (off_t)1 << 30;
    if (!runs_out("map"))
        return __real_mmap(address, size, protection, flags, file, offset);
    return is_set_to("FAULT_EFFECT", "fail-inside")
               ? __real_mmap(address, size, protection, flags, file, far_past_the_end)
               : MAP_FAILED;
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument)
{
    return strikes("thread") ? EAGAIN : __real_pthread_create(thread, attributes, run, argument);
}

ssize_t __wrap_read(int file, void *into, size_t size)
{
    return transfers("read", file, &size, EIO) ? __real_read(file, into, size) : -1;
}

ssize_t __wrap_pread(int file, void *into, size_t size, off_t offset)
{
    return transfers("read", file, &size, EIO) ? __real_pread(file, into, size, offset) : -1;
}

ssize_t __wrap_write(int file, const void *from, size_t size)
{
    return transfers("write", file, &size, ENOSPC) ? __real_write(file, from, size) : -1;
}

ssize_t __wrap_writev(int file, const struct iovec *parts, int count)
{
    int first = 0;
    while (first + 1 < count && parts[first].iov_len == 0)
        first++;
    size_t size = parts[first].iov_len;
    if (!transfers("write", file, &size, ENOSPC))
        return -1;
    return size < parts[first].iov_len ? __real_write(file, parts[first].iov_base, size)
                                       : __real_writev(file, parts, count);
}
// NOLINTEND(bugprone-reserved-identifier)
