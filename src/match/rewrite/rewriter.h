/* A rewriter turns text into the form in which it is compared: without accents, or its skeleton.
 * It works in units, such as a letter with its marks, and its result for a unit depends only on a
 * bounded amount of the text round it. */
#ifndef KMPGREP_MATCH_REWRITE_REWRITER_H
#define KMPGREP_MATCH_REWRITE_REWRITER_H

#include "base/utf8.h"
#include "match/match.h"
#include "match/rewrite/edits.h"

enum {
    /* The most text before a unit that can bear on its rewritten form. */
    REWRITER_LOOK_BACK = 768,

    /* The longest unit, with the text after it that is needed to find its end. */
    REWRITER_LOOK_AHEAD = 640,
};

/* One thread's place in a text. Both offsets are always between two units. */
struct rewriter {
    const struct rewriter_kind *kind;
    uint64_t text_offset;
    uint64_t rewritten_offset;
};

struct rewriter_kind {
    size_t most_growth;    /* rewritten bytes for each byte of text */
    size_t most_shrinking; /* bytes of text for each rewritten byte of a match */

    /* ASCII stays as it is, only accents are dropped, and no character becomes two of ASCII. */
    bool only_strips_accents;

    /* NULL when memory is short. */
    struct rewriter *(*create)(const struct match_settings *settings);
    void (*destroy)(struct rewriter *rewriter);

    /* Forgets the text so far, as if a line started here. */
    void (*reset)(struct rewriter *rewriter);

    /* Goes on through the units that start before `goal`, short of one that the window may have
     * cut. Writes their rewritten form, and records the edits unless `edits` is NULL. */
    void (*rewrite)(struct rewriter *rewriter, const struct window *window, uint64_t goal,
                    uint8_t *into, struct edits *edits);

    /* What a valid character beyond ASCII becomes by itself. Valid until the next call. */
    struct span (*rewrite_character)(struct rewriter *rewriter, struct utf8_character character);
};

/* The room that `rewrite` needs to go on by `length` bytes. */
static inline size_t rewriter_room(const struct rewriter_kind *kind, size_t length)
{
    return (length + REWRITER_LOOK_AHEAD) * kind->most_growth;
}

#endif
