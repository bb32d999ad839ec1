#include "cli/options.h"

#include "search/settings.h"

#include <stdio.h>

static const char *const when_words[] = {
    [WHEN_NEVER] = "never", [WHEN_AUTO] = "auto", [WHEN_ALWAYS] = "always", NULL};

static const char *const device_words[] = {[DEVICES_READ] = "read", [DEVICES_SKIP] = "skip", NULL};

static const char *const directory_words[] = {[WALK_READ_DIRECTORIES] = "read",
                                              [WALK_SKIP_DIRECTORIES] = "skip",
                                              [WALK_RECURSE] = "recurse",
                                              NULL};

static const char *const binary_words[] = {[BINARY_FILES_NOTICE] = "binary",
                                           [BINARY_FILES_AS_TEXT] = "text",
                                           [BINARY_FILES_SKIP] = "without-match",
                                           NULL};

static const char *const simd_words[] = {"auto", "avx512", "avx2", "sse2", "neon", "none", NULL};

/* The four columns that every row has. */
#define GREP(letters_, name_, value_, help_)                                                       \
    .letters = (letters_), .name = (name_), .value = (value_), .help = (help_)
#define OURS(letters_, name_, value_, help_) GREP(letters_, name_, value_, help_), .extension = true

/* clang-format off */
static const struct option_spec table[OPTION_END] = {
    [OPTION_REGEXP] = {.heading = "Common options",
        GREP("e", "regexp", "PATTERN", "search for PATTERN; repeat for alternatives")},
    [OPTION_FILE] = {
        GREP("f", "file", "FILE", "search for each line of FILE")},
    [OPTION_IGNORE_CASE] = {
        GREP("iy", "ignore-case", NULL, "let upper and lower case match each other")},
    [OPTION_WORD_REGEXP] = {
        GREP("w", "word-regexp", NULL, "match whole words only")},
    [OPTION_INVERT_MATCH] = {
        GREP("v", "invert-match", NULL, "select the lines that do not match")},
    [OPTION_RECURSIVE] = {
        GREP("r", "recursive", NULL, "search directories and all below them")},
    [OPTION_LINE_NUMBER] = {
        GREP("n", "line-number", NULL, "print line numbers")},
    [OPTION_ONLY_MATCHING] = {
        GREP("o", "only-matching", NULL, "print each match in place of its line")},
    [OPTION_COUNT] = {
        GREP("c", "count", NULL, "count occurrences (with -F, lines)")},
    [OPTION_FILES_WITH_MATCHES] = {
        GREP("l", "files-with-matches", NULL, "list the files that have a selected line"),
        .cancels = OPTION_FILES_WITHOUT_MATCH},
    [OPTION_CONTEXT] = {
        GREP("C", "context", "NUM", "print NUM lines round each one; also -NUM")},
    [OPTION_FIXED_STRINGS] = {
        GREP("F", "fixed-strings", NULL, "behave exactly as GNU grep -F"),
        .alias = "fixed-regexp"},

    [OPTION_LINE_REGEXP] = {.heading = "What is selected",
        GREP("x", "line-regexp", NULL, "match whole lines only")},
    [OPTION_AND] = {
        OURS(NULL, "and", "PATTERN", "the line must hold PATTERN too")},
    [OPTION_NOT] = {
        OURS(NULL, "not", "PATTERN", "the line must not hold PATTERN")},
    [OPTION_MAX_COUNT] = {
        GREP("m", "max-count", "NUM", "leave each file after NUM selected lines")},
    [OPTION_RANGE] = {
        OURS(NULL, "range", "START:END", "only lines that start at these byte offsets")},
    [OPTION_OVERLAP] = {
        OURS(NULL, "overlap", NULL, "report overlapping occurrences too")},
    [OPTION_HEX] = {
        OURS(NULL, "hex", NULL, "patterns are bytes in hex; input has no lines")},
    [OPTION_NO_IGNORE_CASE] = {
        GREP(NULL, "no-ignore-case", NULL, "cancel an earlier -i"),
        .cancels = OPTION_IGNORE_CASE},

    [OPTION_COUNT_LINES] = {.heading = "What is printed in place of lines",
        OURS(NULL, "count-lines", NULL, "the number of selected lines, as grep -c")},
    [OPTION_COUNT_EACH] = {
        OURS(NULL, "count-each", NULL, "a count for each pattern, over all files")},
    [OPTION_TOTAL] = {
        OURS(NULL, "total", NULL, "with a count, one number for all files")},
    [OPTION_OFFSETS] = {
        OURS(NULL, "offsets", NULL, "the byte offset of each match")},
    [OPTION_WINDOW] = {
        OURS(NULL, "window", "NUM", "each match with NUM characters on either side")},
    [OPTION_JSON] = {
        OURS(NULL, "json", NULL, "JSON Lines, in ripgrep's schema")},
    [OPTION_VIMGREP] = {
        OURS(NULL, "vimgrep", NULL, "FILE:LINE:COLUMN:TEXT for each match")},
    [OPTION_FILES_WITHOUT_MATCH] = {
        GREP("L", "files-without-match", NULL, "the files that have no selected line"),
        .cancels = OPTION_FILES_WITH_MATCHES},
    [OPTION_QUIET] = {
        GREP("q", "quiet", NULL, "nothing; stop at the first selected line"),
        .alias = "silent"},

    [OPTION_AFTER_CONTEXT] = {.heading = "How lines are printed",
        GREP("A", "after-context", "NUM", "print NUM lines after each one")},
    [OPTION_BEFORE_CONTEXT] = {
        GREP("B", "before-context", "NUM", "print NUM lines before each one")},
    [OPTION_GROUP_SEPARATOR] = {
        GREP(NULL, "group-separator", "TEXT", "part groups of context with TEXT, not --"),
        .cancels = OPTION_NO_GROUP_SEPARATOR},
    [OPTION_NO_GROUP_SEPARATOR] = {
        GREP(NULL, "no-group-separator", NULL, "put nothing between groups of context"),
        .cancels = OPTION_GROUP_SEPARATOR},
    [OPTION_BYTE_OFFSET] = {
        GREP("b", "byte-offset", NULL, "print byte offsets, counted from 0")},
    [OPTION_COLUMN] = {
        OURS(NULL, "column", NULL, "print line numbers and the match's column")},
    [OPTION_WITH_FILENAME] = {
        GREP("H", "with-filename", NULL, "print file names, even for one file"),
        .cancels = OPTION_NO_FILENAME},
    [OPTION_NO_FILENAME] = {
        GREP("h", "no-filename", NULL, "print no file names, even for several"),
        .cancels = OPTION_WITH_FILENAME},
    [OPTION_LABEL] = {
        GREP(NULL, "label", "NAME", "call standard input NAME")},
    [OPTION_INITIAL_TAB] = {
        GREP("T", "initial-tab", NULL, "start the text of each line at a tab stop")},
    [OPTION_NULL] = {
        GREP("Z", "null", NULL, "end each file name with a NUL")},
    [OPTION_COLOR] = {
        GREP(NULL, "color", "WHEN", "highlight matches"),
        .alias = "colour", .choices = when_words, .value_is_optional = true},
    [OPTION_LINE_BUFFERED] = {
        GREP(NULL, "line-buffered", NULL, "write each line out at once")},

    [OPTION_DEREFERENCE_RECURSIVE] = {.heading = "Which files are searched",
        GREP("R", "dereference-recursive", NULL, "as -r, and follow every symbolic link")},
    [OPTION_INCLUDE] = {
        GREP(NULL, "include", "GLOB", "only files whose name matches GLOB")},
    [OPTION_EXCLUDE] = {
        GREP(NULL, "exclude", "GLOB", "no file whose name matches GLOB")},
    [OPTION_EXCLUDE_FROM] = {
        GREP(NULL, "exclude-from", "FILE", "--exclude each line of FILE")},
    [OPTION_EXCLUDE_DIR] = {
        GREP(NULL, "exclude-dir", "GLOB", "no directory whose name matches GLOB")},
    [OPTION_DIRECTORIES] = {
        GREP("d", "directories", "ACTION", "for a directory"),
        .choices = directory_words},
    [OPTION_DEVICES] = {
        GREP("D", "devices", "ACTION", "for a device, FIFO or socket"),
        .choices = device_words},

    [OPTION_ENCODING] = {.heading = "How files are read",
        OURS(NULL, "encoding", "NAME", "decode from NAME, any of iconv -l")},
    [OPTION_BINARY] = {
        GREP("U", "binary", NULL, "raw bytes: no decompression, marks or CRLF")},
    [OPTION_TEXT] = {
        GREP("a", "text", NULL, "print lines of binary files too")},
    [OPTION_SKIP_BINARY] = {
        GREP("I", NULL, NULL, "find nothing in binary files")},
    [OPTION_BINARY_FILES] = {
        GREP(NULL, "binary-files", "TYPE", "take them as"),
        .choices = binary_words},
    [OPTION_NULL_DATA] = {
        GREP("z", "null-data", NULL, "lines end in NUL, not in a newline")},

    [OPTION_COMPARE] = {.heading = "Algorithms at work",
        OURS(NULL, "compare", "ENGINES", "race string-matching algorithms on the input"),
        .value_is_optional = true},
    [OPTION_TIME_LIMIT] = {
        OURS(NULL, "time-limit", "SECONDS", "for each engine of --compare (10)")},
    [OPTION_EXPLAIN] = {
        OURS(NULL, "explain", NULL, "print the pattern's tables and search strategy")},
    [OPTION_TRACE] = {
        OURS(NULL, "trace", NULL, "draw KMP sliding the pattern under the text")},

    [OPTION_THREADS] = {.heading = "Tuning, which never changes a result",
        OURS("j", "threads", "NUM", "search on NUM threads")},
    [OPTION_SIMD] = {
        OURS(NULL, "simd", "SET", "use"),
        .choices = simd_words},
    [OPTION_MMAP] = {
        OURS(NULL, "mmap", NULL, "map files into memory where possible"),
        .cancels = OPTION_NO_MMAP},
    [OPTION_NO_MMAP] = {
        OURS(NULL, "no-mmap", NULL, "always read files"),
        .cancels = OPTION_MMAP},
    [OPTION_BLOCK_SIZE] = {
        OURS(NULL, "block-size", "SIZE", "read SIZE bytes at a time")},
    [OPTION_MAX_LINE_SIZE] = {
        OURS(NULL, "max-line-size", "SIZE", "hold at most SIZE bytes of a pipe's line (1G)")},

    [OPTION_NO_MESSAGES] = {.heading = "Messages",
        GREP("s", "no-messages", NULL, "say nothing of missing or unreadable files")},
    [OPTION_STATS] = {
        OURS(NULL, "stats", NULL, "sum up the search on standard error")},
    [OPTION_PROGRESS] = {
        OURS(NULL, "progress", "WHEN", "show a progress bar"),
        .choices = when_words, .value_is_optional = true},
    [OPTION_VERSION] = {
        GREP("V", "version", NULL, "print the version and what is built in")},
    [OPTION_HELP] = {
        GREP(NULL, "help", NULL, "print this help")},

    /* Known only so that they can be answered: the first three are refused, the last is obsolete. */
    [OPTION_EXTENDED_REGEXP] = {GREP("E", "extended-regexp", NULL, NULL)},
    [OPTION_BASIC_REGEXP] = {GREP("G", "basic-regexp", NULL, NULL)},
    [OPTION_PERL_REGEXP] = {GREP("P", "perl-regexp", NULL, NULL)},
    [OPTION_UNIX_BYTE_OFFSETS] = {GREP("u", "unix-byte-offsets", NULL, NULL)},
};
/* clang-format on */

const struct option_spec *option_spec(enum option_id id)
{
    return &table[id];
}

struct option_phrase option_title(enum option_id id)
{
    const struct option_spec *spec = &table[id];
    struct option_phrase title;
    if (spec->letters && spec->name)
        snprintf(title.text, sizeof title.text, "-%c (--%s)", spec->letters[0], spec->name);
    else if (spec->letters)
        snprintf(title.text, sizeof title.text, "-%c", spec->letters[0]);
    else
        snprintf(title.text, sizeof title.text, "--%s", spec->name);
    return title;
}

struct option_phrase option_choices(enum option_id id)
{
    struct option_phrase list = {""};
    for (const char *const *word = table[id].choices; *word; word++) {
        const size_t used = strlen(list.text);
        const char *joint = word[1] ? ", " : " or ";
        snprintf(list.text + used, sizeof list.text - used, "%s%s", used ? joint : "", *word);
    }
    return list;
}
