/* Strips UTF-8 text of its accents: decomposes it canonically, as Unicode's form NFD does, and
 * drops the marks U+0300 to U+036F. Bytes that are not UTF-8 stay as they are.
 *
 * So does a mark that comes straight after 30 others. No language has such a run, and with this
 * limit, which is that of Unicode's stream-safe format, the result never depends on distant text.
 */
#ifndef KMPGREP_MATCH_ACCENTS_H
#define KMPGREP_MATCH_ACCENTS_H

#include "base/ucd.h"
#include "base/utf8.h"
#include "match/fold/clusters.h"
#include "match/match.h"
#include "match/patterns.h"

enum {
    ACCENTS_MOST_MARKS = 30,
    ACCENTS_LONGEST_CLUSTER = (1 + ACCENTS_MOST_MARKS) * UTF8_MAX,
    ACCENTS_MOST_GROWTH = 3, /* a Hangul syllable's three parts */
    ACCENTS_MOST_SHRINKING = UTF8_MAX + 2 * ACCENTS_MOST_MARKS, /* an accent has two bytes */
};

/* Returns the stripped form of each pattern. */
struct patterns accents_strip_patterns(const struct patterns *patterns,
                                       const struct match_settings *settings);

/* One thread's way through a text. Both offsets are always between two clusters. */
struct stripper {
    const struct ucd *ucd;
    uint8_t terminator; /* which takes no marks, so that a complete line never has to wait */
    struct stripper_memory *memory;
    uint64_t text_offset;
    uint64_t stripped_offset;
    size_t marks_in_a_row; /* just before `text_offset` */
};

/* False when memory is short. */
bool stripper_init(struct stripper *stripper, const struct match_settings *settings);
void stripper_free(struct stripper *stripper);

/* Both texts begin at `offset`. */
void stripper_restart(struct stripper *stripper, uint64_t offset);

/* The room that stripper_rewrite needs to go on by `length` bytes. */
static inline size_t stripper_room(size_t length)
{
    return (length + ACCENTS_LONGEST_CLUSTER + UTF8_MAX) * ACCENTS_MOST_GROWTH;
}

/* Goes on through the clusters that start before `goal`, short of one that the window may have cut.
 * Writes their stripped form, and records them in `clusters` unless that is NULL. */
void stripper_rewrite(struct stripper *stripper, const struct window *window, uint64_t goal,
                      uint8_t *into, struct clusters *clusters);

/* The same where the text is ASCII, and so is its own stripped form. If not, false and no change.
 */
bool stripper_pass_ascii(struct stripper *stripper, const struct window *window, uint64_t goal);

#endif
