/* open and stat for paths of any length. One past PATH_MAX is followed in pieces, which takes a
 * second descriptor for a moment. Both return -1 with errno set on failure. */
#ifndef KMPGREP_INPUT_PATH_H
#define KMPGREP_INPUT_PATH_H

#include <stdbool.h>
#include <sys/stat.h>

/* Opens for reading, with `flags` added. */
int path_open(const char *path, int flags);

int path_stat(const char *path, bool follow_link, struct stat *status);

#endif
