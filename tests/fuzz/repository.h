/* For fuzzers whose input is the files of a git directory. */
#ifndef KMPGREP_TESTS_FUZZ_REPOSITORY_H
#define KMPGREP_TESTS_FUZZ_REPOSITORY_H

#include "base/span.h"

#include <assert.h>
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char scratch_path[64];

static inline void remove_scratch(void)
{
    DIR *directory = opendir(scratch_path);
    for (const struct dirent *entry = NULL; directory && (entry = readdir(directory));)
        unlinkat(dirfd(directory), entry->d_name, 0);
    if (directory)
        closedir(directory);
    rmdir(scratch_path);
}

/* A directory of this process's own. Its path ends with a slash. */
static inline char *scratch(void)
{
    if (!scratch_path[0]) {
        snprintf(scratch_path, sizeof scratch_path, "%s/kmpgrep-XXXXXX",
                 access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
        const bool is_made = mkdtemp(scratch_path);
        assert(is_made);
        scratch_path[strlen(scratch_path)] = '/';
        atexit(remove_scratch);
    }
    return scratch_path;
}

/* Returns the file's path, which lasts until the next call. */
static inline const char *write_scratch(const char *name, struct span text)
{
    static char path[256];
    snprintf(path, sizeof path, "%s%s", scratch(), name);
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    const ssize_t written = write(descriptor, text.bytes, text.length);
    assert(written == (ssize_t)text.length);
    close(descriptor);
    return path;
}

#endif
