/* Says why a search may have missed text that is there: evidence in, one true sentence out. Nothing
 * here reads a file or prints. The search shows each file's first and last bytes once it is done
 * with the file, and the outcome of the whole run at the end. */
#ifndef KMPGREP_HINT_HINT_H
#define KMPGREP_HINT_HINT_H

#include "base/charset.h"
#include "base/span.h"

enum {
    HINT_SAMPLE_MAX = 96 * KIB,
    HINT_PATTERNS_MAX = 16,
    HINT_CONCLUSIONS_MAX = 3,
    HINT_SENTENCE_MAX = 320,
};

/* What the search was asked. All that it points to must outlast the hints. */
struct hint_settings {
    struct span patterns[HINT_PATTERNS_MAX]; /* the first few of the main ones */
    size_t pattern_count;                    /* of all the main ones */
    struct span all_patterns;                /* the same, joined end to end */
    const struct charset *charset;
    bool ignore_case;
    bool whole_words;
    bool line_start; /* -x sets both */
    bool line_end;
    bool invert;
    bool has_lines; /* that end in LF: not under -z or --hex */
    bool is_hex;

    bool decodes;          /* not under -U */
    bool encoding_has_yen; /* Shift_JIS, in which \ and ~ are read as a yen sign and an overline */
    bool opens_archives;
    bool strips_escapes;
    bool ignores_accents;
};

enum hint_wrapping { HINT_UNWRAPPED, HINT_ARCHIVE, HINT_STILL_COMPRESSED };

/* A file that has been searched without an error. */
struct hint_file {
    const char *name;
    uint64_t ordinal; /* how many files came before it */
    bool is_named;    /* an operand or standard input, not a file of a tree or an archive */
    bool matched;     /* a main pattern did, whether or not its line was selected */
    enum hint_wrapping wrapping;
    bool is_transcoded;
    struct span mark; /* the byte-order mark that was dropped, if any */

    struct span head;       /* of the text as it was searched */
    struct span tail;       /* if hints_want_tail: the last of the text that follows the head */
    bool is_tail_undecoded; /* it is a transcoded file's own last bytes instead */
    bool is_whole;          /* the head, and a tail that follows it, leave none of the text out */
};

/* Why files were left out of the search. */
enum hint_omission {
    HINT_BY_INCLUDE,
    HINT_BY_EXCLUDE,
    HINT_BY_EXCLUDE_DIRECTORY,
    HINT_BY_GLOB,
    HINT_BY_TYPE,
    HINT_BY_SIZE,
    HINT_BY_DEPTH,
    HINT_BY_IGNORE_RULES,
    HINT_AS_HIDDEN,
    HINT_AS_BINARY,
    HINT_AS_LINK,
    HINT_ON_OTHER_FILE_SYSTEM,
    HINT_OMISSIONS,
};

struct hint_outcome {
    bool matched;  /* in any file */
    bool selected; /* the same, but for -v and the other conditions on a line */
    uint64_t files_searched;
    uint64_t left_out[HINT_OMISSIONS]; /* files, or directories with all that is in them */
    bool include_has_braces;
    bool chose_empty_input; /* --project took standard input for want of an operand; it was empty */
};

struct hint {
    const char *name; /* of the file that it is about, or NULL */
    char sentence[HINT_SENTENCE_MAX];
};

struct hints;

/* NULL if memory is short. */
struct hints *hints_new(const struct hint_settings *settings);
void hints_free(struct hints *hints);

/* How many bytes of a head, and of a tail, are worth showing. The later files of a large tree get
 * only a glance at their heads, and no tails. */
size_t hint_head_size(bool is_named, uint64_t ordinal);
bool hints_want_tail(const struct hints *hints, const struct hint_file *file);

/* A quick test that spares the later files of a large tree the rest: whether the head of one that
 * was not decoded is so ordinary that hints_judge_file would find nothing. */
bool hints_pass_over(const struct hints *hints, struct span head);

/* True if `hint` is to be printed now. One about a file that is not named is kept for the end
 * instead. Safe from any thread. */
bool hints_judge_file(struct hints *hints, const struct hint_file *file, struct hint *hint);

/* The hints to print after the last file: about a tree, the patterns, or the lack of any file.
 * Returns their number. Their names last until hints_free. */
size_t hints_conclude(struct hints *hints, const struct hint_outcome *outcome,
                      struct hint conclusions[HINT_CONCLUSIONS_MAX]);

/* What follows "binary file matches". */
const char *hint_for_binary_match(enum hint_wrapping wrapping);

/* What follows "Is a directory". */
const char *hint_for_directory(void);

/* For pattern lists, which are judged before there is a search: whether bytes that start with no
 * mark look like UTF-16 or UTF-32, and whether they are text in anything but UTF-8. */
bool hint_looks_wide(struct span head);
bool hint_looks_foreign(struct span head);

#endif
