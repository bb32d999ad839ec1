/* The option table, which drives the parser and --help. The man page and the completions are
 * tested against it. */
#ifndef KMPGREP_CLI_OPTIONS_H
#define KMPGREP_CLI_OPTIONS_H

#include "base/common.h"

#include <stdbool.h>

/* In the order of --help. */
enum option_id {
    OPTION_NONE,

    OPTION_REGEXP,
    OPTION_FILE,
    OPTION_IGNORE_CASE,
    OPTION_WORD_REGEXP,
    OPTION_INVERT_MATCH,
    OPTION_RECURSIVE,
    OPTION_LINE_NUMBER,
    OPTION_ONLY_MATCHING,
    OPTION_COUNT,
    OPTION_FILES_WITH_MATCHES,
    OPTION_CONTEXT,
    OPTION_FIXED_STRINGS,

    OPTION_LINE_REGEXP,
    OPTION_AND,
    OPTION_NOT,
    OPTION_MAX_COUNT,
    OPTION_RANGE,
    OPTION_OVERLAP,
    OPTION_HEX,
    OPTION_NO_IGNORE_CASE,

    OPTION_COUNT_LINES,
    OPTION_COUNT_EACH,
    OPTION_TOTAL,
    OPTION_OFFSETS,
    OPTION_WINDOW,
    OPTION_JSON,
    OPTION_VIMGREP,
    OPTION_FILES_WITHOUT_MATCH,
    OPTION_QUIET,

    OPTION_AFTER_CONTEXT,
    OPTION_BEFORE_CONTEXT,
    OPTION_GROUP_SEPARATOR,
    OPTION_NO_GROUP_SEPARATOR,
    OPTION_BYTE_OFFSET,
    OPTION_COLUMN,
    OPTION_WITH_FILENAME,
    OPTION_NO_FILENAME,
    OPTION_LABEL,
    OPTION_INITIAL_TAB,
    OPTION_NULL,
    OPTION_COLOR,
    OPTION_LINE_BUFFERED,

    OPTION_DEREFERENCE_RECURSIVE,
    OPTION_INCLUDE,
    OPTION_EXCLUDE,
    OPTION_EXCLUDE_FROM,
    OPTION_EXCLUDE_DIR,
    OPTION_DIRECTORIES,
    OPTION_DEVICES,

    OPTION_ENCODING,
    OPTION_BINARY,
    OPTION_TEXT,
    OPTION_SKIP_BINARY,
    OPTION_BINARY_FILES,
    OPTION_NULL_DATA,

    OPTION_COMPARE,
    OPTION_TIME_LIMIT,
    OPTION_EXPLAIN,
    OPTION_TRACE,

    OPTION_THREADS,
    OPTION_SIMD,
    OPTION_MMAP,
    OPTION_NO_MMAP,
    OPTION_BLOCK_SIZE,
    OPTION_MAX_LINE_SIZE,

    OPTION_NO_MESSAGES,
    OPTION_STATS,
    OPTION_PROGRESS,
    OPTION_VERSION,
    OPTION_HELP,

    OPTION_EXTENDED_REGEXP,
    OPTION_BASIC_REGEXP,
    OPTION_PERL_REGEXP,
    OPTION_UNIX_BYTE_OFFSETS,

    OPTION_END,
};

struct option_spec {
    const char *letters; /* --help shows the first; NULL for none */
    const char *name;    /* NULL for none */
    const char *value;   /* what --help calls its value; NULL if it takes none */
    const char *help;    /* NULL to leave it out of --help */
    const char *alias;   /* a second long name */
    const char *heading; /* of the part of --help that starts here */

    const char *const *choices; /* the words that the value may be, ending in NULL */
    enum option_id cancels;     /* an earlier use of that option */
    bool value_is_optional;
    bool extension; /* GNU grep lacks it, so it yields its abbreviations to grep's options */
};

/* The places of the words in `choices`. Those of the other options are the search's own enums. */
enum option_when { WHEN_NEVER, WHEN_AUTO, WHEN_ALWAYS };
enum option_devices { DEVICES_READ, DEVICES_SKIP };

const struct option_spec *option_spec(enum option_id id);

enum { OPTION_PHRASE_MAX = 64 };

struct option_phrase {
    char text[OPTION_PHRASE_MAX];
};

/* How a message names it: "-n (--line-number)". */
struct option_phrase option_title(enum option_id id);

/* "read, skip or recurse". */
struct option_phrase option_choices(enum option_id id);

#endif
