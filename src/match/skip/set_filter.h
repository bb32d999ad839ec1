/* Picks and runs the filters for a set of patterns: nibble tables for a few, grams for many, or
 * both when a few short patterns would spoil the grams of many long ones. */
#ifndef KMPGREP_MATCH_SKIP_SET_FILTER_H
#define KMPGREP_MATCH_SKIP_SET_FILTER_H

#include "match/skip/grams.h"
#include "match/skip/skip.h"

struct set_filter {
    const struct skip_kernels *kernels;
    size_t reach;
    struct nibbles nibbles; /* unused if its count is 0 */
    struct grams grams;     /* unused if its stride is 0 */
};

/* At least one of the patterns is not empty; the empty ones are ignored. */
void set_filter_build(struct set_filter *filter, const struct patterns *patterns, enum isa isa);
void set_filter_free(struct set_filter *filter);

/* As skip.h's filters. */
bool set_filter_run(const struct set_filter *filter, const uint8_t *text, size_t positions,
                    uint64_t *marks);

size_t set_filter_table_bytes(const struct set_filter *filter);
void set_filter_describe(const struct set_filter *filter, char *words, size_t size);

#endif
