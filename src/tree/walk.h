/* Turns the command line's operands into the sequence of files to search, descending into
 * directories in byte order of their entries' names. It holds no descriptor between calls, so
 * neither depth nor a low limit on open files can stop it. One thread at a time may step a walk. */
#ifndef KMPGREP_INPUT_WALK_H
#define KMPGREP_INPUT_WALK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum walk_directories { WALK_READ_DIRECTORIES, WALK_SKIP_DIRECTORIES, WALK_RECURSE };
enum walk_devices { WALK_READ_NAMED_DEVICES, WALK_READ_DEVICES, WALK_SKIP_DEVICES };
enum walk_rule_kind { WALK_INCLUDE, WALK_EXCLUDE, WALK_EXCLUDE_DIRECTORY };

struct walk_rule {
    enum walk_rule_kind kind;
    const char *glob;
};

struct walk_settings {
    const char *const *operands; /* "-" is standard input; none means that, or "." to recurse */
    size_t operand_count;
    enum walk_directories directories;
    enum walk_devices devices;
    bool follow_links;             /* also those met on the way */
    const struct walk_rule *rules; /* in the order given */
    size_t rule_count;
};

enum walk_kind {
    WALK_FILE,           /* a regular file */
    WALK_SPECIAL,        /* anything else that is to be read; opening it may block */
    WALK_STANDARD_INPUT, /* has no path */
    WALK_ERROR,          /* `error` says what kept the walk from `path` */
    WALK_LOOP,           /* a directory that contains itself; worth a warning */
};

#define WALK_SIZE_UNKNOWN UINT64_MAX

struct walk_entry {
    enum walk_kind kind;
    char *path; /* as it is to be printed; the caller frees it. NULL if memory ran out */
    int error;
    bool is_operand; /* named on the command line, rather than found in a directory */
    uint64_t size;   /* known for operands and the first WALK_SIZED_FILES files found */
};

/* Enough to tell a few large files from a few small ones without a stat for every file. */
enum { WALK_SIZED_FILES = 64 };

struct walk;

struct walk *walk_new(const struct walk_settings *settings);
void walk_free(struct walk *walk);

/* False at the end. */
bool walk_next(struct walk *walk, struct walk_entry *entry);

/* Lists some of the directories to come, so that walk_next need not. Safe from any thread. */
void walk_look_ahead(struct walk *walk, size_t most_directories);

/* Opens a WALK_FILE or WALK_SPECIAL for reading, however long its path; -1 with errno set on
 * failure. Needs two descriptors at most, and is safe from any thread. */
int walk_open(const struct walk_entry *entry, const struct walk_settings *settings);

/* What walk_open adds to O_RDONLY. */
int walk_open_flags(const struct walk_entry *entry, const struct walk_settings *settings);

#endif
