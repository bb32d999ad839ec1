/* Finds fixed strings in time linear in the text and the occurrences. A compiled matcher never
 * changes, and is shared by all threads; each of them searches with a stream of its own. */
#ifndef KMPGREP_MATCH_MATCHER_H
#define KMPGREP_MATCH_MATCHER_H

#include "match/match.h"
#include "match/patterns.h"

struct matcher;

/* `patterns` must outlive the matcher. Regular expressions must have passed regex_check_all. */
struct matcher *matcher_compile(const struct patterns *patterns,
                                const struct match_settings *settings);
void matcher_free(struct matcher *matcher);

/* How many bytes of text before a place, and after it, can bear on a match there. */
size_t matcher_reach(const struct matcher *matcher);

/* Whether a match can hold the terminator of a line. */
bool matcher_spans_lines(const struct matcher *matcher);

/* Finds up to `most` substrings of the patterns, one of which is in every match but for the case of
 * ASCII letters. Returns their number, or 0 if none are known. `given` is what the matcher was
 * compiled from. */
size_t matcher_required_literals(const struct matcher *matcher, const struct patterns *given,
                                 struct span *literals, size_t most);

/* How much text a stream takes in one step. */
size_t matcher_slice_size(const struct matcher *matcher);

#define MATCHER_NO_PATTERN SIZE_MAX

/* The first pattern that stands for the empty string, or that is empty without its accents. */
size_t matcher_first_empty(const struct matcher *matcher);

/* Whether an empty string is sure to match in every line, whatever its anchors and bounds. */
bool matcher_matches_every_line(const struct matcher *matcher);

/* Whether earlier patterns stand for all that this one does, and so get all its matches. */
bool matcher_is_repeat(const struct matcher *matcher, size_t pattern);

enum { MATCHER_MAX_PROBES = 8 };

/* How a matcher goes about its search. */
struct matcher_strategy {
    bool is_set; /* Aho-Corasick; otherwise KMP */
    enum isa isa;
    size_t table_bytes;
    size_t probe_count; /* KMP: the pattern's offsets that the skip loop starts by comparing */
    size_t probe_offsets[MATCHER_MAX_PROBES];
    size_t states; /* the rest is for sets */
    size_t dense_states;
    size_t byte_classes;
    char filter[256]; /* in words */
};

struct matcher_strategy matcher_strategy(const struct matcher *matcher);

#endif
