/* The filter for large sets, in two rounds of hashing. The first looks up a few bytes of text, a
 * gram, at some positions only. The second looks up as many as 16, around the grams that passed. */
#ifndef KMPGREP_MATCH_SKIP_GRAMS_H
#define KMPGREP_MATCH_SKIP_GRAMS_H

#include "base/bytes.h"
#include "match/patterns.h"
#include "match/skip/runs.h"

enum { GRAMS_CHECKS = 8 };

struct gram_check {
    size_t phase; /* how far into the pattern the gram was */
    size_t length;
    uint64_t masks[2]; /* of the bytes in the key */
};

struct grams {
    const struct skip_kernels *skip;
    const struct byte_kernels *kernels;
    size_t lead; /* bytes at the start of every pattern that are passed over */
    size_t length;
    size_t stride;
    size_t reach; /* how far past a position the filter reads */
    uint64_t multiplier;
    unsigned gram_shift;
    unsigned key_shift;
    uint8_t *checks_by_gram;
    uint64_t *keys; /* a bitmap */
    struct gram_check checks[GRAMS_CHECKS];
    uint8_t start_checks; /* those of phase 0, a bit each */
    struct runs *runs;    /* NULL where the CPU cannot find them quickly */
};

/* The patterns that a filter is for: `count` of them, none shorter than `shortest`. */
struct gram_patterns {
    const struct patterns *list;
    size_t count;
    size_t shortest;
    size_t shared_prefix;
    size_t non_ascii_count; /* as told by the byte in the middle of each */
};

void grams_build(struct grams *grams, struct gram_patterns patterns, enum isa isa);
void grams_free(struct grams *grams);
size_t grams_table_bytes(const struct grams *grams);

/* In CPU cycles for each byte of text, roughly. */
float grams_cost(struct gram_patterns patterns);

/* Adds to `marks`, under the contract of skip.h's filters. */
void grams_filter(const struct grams *grams, const uint8_t *text, size_t positions,
                  uint64_t *marks);

#endif
