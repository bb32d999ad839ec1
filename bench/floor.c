/* The floor: copy a file out of the page cache on every core and do nothing with it. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#endif
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { PAGE = 4096, BLOCK = 256 << 10, TROUBLE = 2 };

struct job {
    int file;
    _Atomic off_t next_offset;
};

static void *read_blocks(void *argument)
{
    struct job *job = argument;
    char *block = aligned_alloc(PAGE, BLOCK);
    if (!block)
        err(TROUBLE, "allocating a block");
    ssize_t got;
    do
        got = pread(job->file, block, BLOCK, atomic_fetch_add(&job->next_offset, BLOCK));
    while (got > 0);
    if (got < 0)
        err(TROUBLE, "reading");
    free(block);
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        errx(TROUBLE, "usage: floor FILE");
    struct job job = {.file = open(argv[1], O_RDONLY)};
    if (job.file < 0)
        err(TROUBLE, "%s", argv[1]);
    cpu_set_t cpus;
    if (sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        err(TROUBLE, "counting the cores");

    pthread_t threads[CPU_SETSIZE];
    int count = CPU_COUNT(&cpus);
    for (int i = 1; i < count; i++)
        if ((errno = pthread_create(&threads[i], NULL, read_blocks, &job)) != 0)
            err(TROUBLE, "starting a thread");
    read_blocks(&job);
    for (int i = 1; i < count; i++)
        pthread_join(threads[i], NULL);
    return 0;
}
