/* Reads a file of patterns, globs or names, one a line, as people save such files. */
#ifndef KMPGREP_CLI_LIST_FILE_H
#define KMPGREP_CLI_LIST_FILE_H

#include "cli/splitter.h"

struct list_file {
    const char *path; /* "-" is standard input */
    bool decode;      /* open compression and honour byte-order marks */

    /* With `decode`: that of the text to be searched, or NULL. The list is taken to share it if
     * the list is plainly not UTF-8. */
    const char *encoding;

    bool may_hold_nuls; /* which are then no sign of UTF-16 */
    bool warn;          /* of patterns that are unlikely to match as they stand */
};

bool list_file_read(const struct list_file *file, struct splitter *splitter,
                    struct complaint *complaint);

#endif
