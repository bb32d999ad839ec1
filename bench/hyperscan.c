/* Hyperscan as a rival: counts the lines of FILE that hold one of the words in LIST.
 * It is a library with no grep of its own, so this maps the file and gives each core a share. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#endif
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#if __has_include(<hs/hs.h>) /* the linters read this file where Hyperscan is not installed */
#include <hs/hs.h>

enum { TROUBLE = 2 };

struct text {
    const char *bytes;
    size_t size;
};

/* One thread's whole lines. Only that thread touches it until it is joined. */
struct share {
    _Alignas(64) struct text text;
    const hs_database_t *words;
    size_t counted; /* the end of the last line counted */
    size_t lines;
};

static struct text map_whole(const char *path)
{
    int file = open(path, O_RDONLY);
    struct stat facts;
    if (file < 0 || fstat(file, &facts) != 0)
        err(TROUBLE, "%s", path);
    if (facts.st_size > UINT_MAX)
        errx(TROUBLE, "%s: too long for one scan", path);
    void *bytes = mmap(NULL, (size_t)facts.st_size, PROT_READ, MAP_SHARED, file, 0);
    if (bytes == MAP_FAILED)
        err(TROUBLE, "%s", path);
    return (struct text){bytes, (size_t)facts.st_size};
}

static size_t next_line(struct text text, size_t from)
{
    const char *newline = memchr(text.bytes + from, '\n', text.size - from);
    return newline ? (size_t)(newline - text.bytes) + 1 : text.size;
}

/* Each word of the list ends with a newline. */
static hs_database_t *compile(struct text list)
{
    const char **starts = calloc(list.size, sizeof *starts);
    size_t *sizes = calloc(list.size, sizeof *sizes);
    unsigned *ids = calloc(list.size, sizeof *ids);
    unsigned *flags = calloc(list.size, sizeof *flags);
    if (!starts || !sizes || !ids || !flags)
        err(TROUBLE, "listing the words");
    unsigned count = 0;
    for (size_t at = 0; at < list.size; at = next_line(list, at), count++) {
        starts[count] = list.bytes + at;
        sizes[count] = next_line(list, at) - at - 1;
        ids[count] = count;
    }
    hs_database_t *words;
    hs_compile_error_t *error;
    if (hs_compile_lit_multi(starts, flags, ids, sizes, count, HS_MODE_BLOCK, NULL, &words,
                             &error) != HS_SUCCESS)
        errx(TROUBLE, "compiling the words: %s", error->message);
    free(starts);
    free(sizes);
    free(ids);
    free(flags);
    return words;
}

static int count_line(unsigned id, unsigned long long start, unsigned long long end, unsigned flags,
                      void *argument)
{
    (void)id, (void)start, (void)flags;
    struct share *share = argument;
    if (end > share->counted) {
        share->counted = next_line(share->text, (size_t)end);
        share->lines++;
    }
    return 0;
}

static void *count_share(void *argument)
{
    struct share *share = argument;
    hs_scratch_t *scratch = NULL;
    hs_error_t status = hs_alloc_scratch(share->words, &scratch);
    if (status == HS_SUCCESS)
        status = hs_scan(share->words, share->text.bytes, (unsigned)share->text.size, 0, scratch,
                         count_line, share);
    if (status != HS_SUCCESS)
        errx(TROUBLE, "scanning: Hyperscan's error %d", status);
    hs_free_scratch(scratch);
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        errx(TROUBLE, "usage: hyperscan LIST FILE");
    const hs_database_t *words = compile(map_whole(argv[1]));
    struct text text = map_whole(argv[2]);
    cpu_set_t cpus;
    if (sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        err(TROUBLE, "counting the cores");

    static struct share shares[CPU_SETSIZE];
    pthread_t threads[CPU_SETSIZE];
    size_t count = (size_t)CPU_COUNT(&cpus), start = 0, lines = 0;
    for (size_t i = 0; i < count; i++) {
        size_t end = next_line(text, start + (text.size - start) / (count - i));
        shares[i] = (struct share){.text = {text.bytes + start, end - start}, .words = words};
        start = end;
        if (i + 1 == count)
            count_share(&shares[i]);
        else if ((errno = pthread_create(&threads[i], NULL, count_share, &shares[i])) != 0)
            err(TROUBLE, "starting a thread");
    }
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count)
            pthread_join(threads[i], NULL);
        lines += shares[i].lines;
    }
    return printf("%zu\n", lines) < 0 ? TROUBLE : 0;
}
#endif
