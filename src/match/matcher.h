/* Finds fixed strings in a stream of bytes, in time linear in the text and the occurrences.
 *
 * A compiled matcher never changes and is shared by all threads. What changes lives in a
 * match_stream, which is fed the text a slice at a time and reports the same matches at the same
 * offsets wherever the slices are cut. The automata carry their state from slice to slice and never
 * go back; only the test for a whole word or line looks at the characters beside a match. */
#ifndef KMPGREP_MATCH_MATCHER_H
#define KMPGREP_MATCH_MATCHER_H

#include "match/match.h"
#include "match/patterns.h"

struct matcher;
struct match_stream;

/* `patterns` must outlive the matcher. */
struct matcher *matcher_compile(const struct patterns *patterns,
                                const struct match_settings *settings);
void matcher_free(struct matcher *matcher);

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

/* NULL when memory is short. */
struct match_stream *match_stream_new(const struct matcher *matcher);
void match_stream_free(struct match_stream *stream);

/* Searches a whole text that is in memory. */
void match_stream_list_all(struct match_stream *stream, struct span text, enum match_choice choice,
                           struct match_consumer consumer);

#endif
