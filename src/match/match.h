/* The words that the matcher and its callers share. */
#ifndef KMPGREP_MATCH_MATCH_H
#define KMPGREP_MATCH_MATCH_H

#include "base/charset.h"
#include "base/isa.h"
#include "base/span.h"

enum match_bounds { MATCH_ANYWHERE, MATCH_WHOLE_WORDS, MATCH_WHOLE_LINES };

/* Zeroed, these ask for plain bytes in an input that has no lines. */
struct match_settings {
    enum isa isa;
    struct charset charset;
    enum match_bounds bounds;
    bool ignore_case;
    bool has_lines; /* no match then holds `terminator` */
    uint8_t terminator;
    bool optional_cr; /* a whole line may also end just before CR LF */
};

/* Whether a pattern can have a match that is not empty. */
static inline bool match_is_possible(const struct match_settings *settings, struct span pattern)
{
    return pattern.length > 0 &&
           !(settings->has_lines && memchr(pattern.bytes, settings->terminator, pattern.length));
}

enum match_choice {
    MATCH_LEFTMOST_LONGEST, /* no two overlap */
    MATCH_OVERLAPPING,      /* all of them: by start, then shorter first */
};

struct match {
    uint64_t start;
    uint32_t length;  /* in the text; ignoring case, it may differ from the pattern's */
    uint32_t pattern; /* of equal patterns, the first */
};

/* Takes matches in order, a batch at a time. */
struct match_consumer {
    void (*take)(void *context, const struct match *matches, size_t count);
    void *context;
};

#endif
