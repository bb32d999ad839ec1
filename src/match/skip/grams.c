#include "match/skip/grams.h"

#include "base/bits.h"
#include "base/memory.h"

#include <stdlib.h>

enum { WORD_BYTES = 8, KEY_BYTES = 16 };

#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

/* A longer gram lets less through and a shorter one allows a longer stride. The more patterns, the
 * longer it has to be before most of a text's grams are in none of them. */
static size_t wanted_gram_length(size_t count)
{
    return count <= 100 ? 4 : count <= 600 ? 5 : count <= 20000 ? 6 : count <= 200000 ? 7 : 8;
}

/* Fixes everything but the tables. */
static struct grams plan(struct gram_patterns patterns)
{
    struct grams grams = {0};
    grams.lead = min_size(patterns.shared_prefix, max_size(patterns.shortest, 4) - 4);
    const size_t usable = patterns.shortest - grams.lead;
    const size_t most_stride = patterns.count <= 200000 ? GRAMS_CHECKS : 2; /* for the cache */
    grams.stride = min_size(
        1 + (size_t)saturating_subtract(usable, wanted_gram_length(patterns.count)), most_stride);
    grams.length = min_size(usable - grams.stride + 1, WORD_BYTES);
    grams.reach = grams.lead + KEY_BYTES - 1;

    /* Shifting the multiplier drops the bytes beyond the gram from the product. */
    grams.multiplier = GOLDEN_RATIO << (WORD_BYTES - grams.length) * 8;
    const unsigned gram_bits = bits_needed((uint64_t)patterns.count * grams.stride * 32);
    const size_t most_bits = min_size(patterns.count <= 200000 ? 20 : 23, grams.length * 8);
    grams.gram_shift = WORD_BITS - (unsigned)min_size(max_size(gram_bits, 13), most_bits);
    const unsigned key_bits = bits_needed((uint64_t)patterns.count * 32);
    grams.key_shift = WORD_BITS - (unsigned)min_size(max_size(key_bits, 15), 26);

    /* The checks that the phases leave over go to longer keys for the longer patterns. */
    static const uint8_t extra_length[GRAMS_CHECKS] = {0, 1, 2, 3, 4, 5, 7, 10};
    const size_t spread = GRAMS_CHECKS / grams.stride == 2 ? 3 : 1;
    for (size_t i = 0; i < GRAMS_CHECKS; i++) {
        struct gram_check *check = &grams.checks[i];
        check->phase = i % grams.stride;
        check->length = min_size(usable + extra_length[i / grams.stride * spread], KEY_BYTES);
        memset(check->masks, 0xFF, check->length);
    }
    return grams;
}

float grams_cost(struct gram_patterns patterns)
{
    const struct grams grams = plan(patterns);
    /* The share of grams that pass, if each byte of text has about 12 equally likely values. */
    float passing = (float)(patterns.count * grams.stride);
    for (size_t i = 0; i < grams.length; i++)
        passing /= 12;
    return (3.5F + 40 * passing) / (float)grams.stride;
}

ALWAYS_INLINE size_t hash_gram(const struct grams *grams, const uint8_t *text)
{
    return (size_t)(bits_load(text) * grams->multiplier >> grams->gram_shift);
}

ALWAYS_INLINE size_t hash_key(const struct grams *grams, const struct gram_check *check,
                              const uint8_t *text)
{
    uint64_t words[2];
    memcpy(words, text, sizeof words);
    const uint64_t first = (words[0] & check->masks[0]) * GOLDEN_RATIO;
    const uint64_t both = (first ^ first >> 32) + (words[1] & check->masks[1]);
    return (size_t)(both * GOLDEN_RATIO >> grams->key_shift);
}

static void enter_pattern(struct grams *grams, struct span pattern)
{
    uint8_t start[KEY_BYTES] = {0};
    pattern = span_after(pattern, grams->lead);
    memcpy(start, pattern.bytes, min_size(pattern.length, KEY_BYTES));

    size_t first = 0; /* of the group of checks with the longest key that fits */
    while (first + 2 * grams->stride <= GRAMS_CHECKS &&
           grams->checks[first + grams->stride].length <= pattern.length)
        first += grams->stride;
    bits_set(grams->keys, hash_key(grams, &grams->checks[first], start));
    for (size_t phase = 0; phase < grams->stride; phase++)
        grams->checks_by_gram[hash_gram(grams, start + phase)] |= (uint8_t)(1U << (first + phase));
}

static size_t table_entries(unsigned shift)
{
    return (size_t)1 << (WORD_BITS - shift);
}

void grams_build(struct grams *grams, struct gram_patterns patterns, enum isa isa)
{
    *grams = plan(patterns);
    grams->scan = scan_kernels_for(isa);
    grams->checks_by_gram = memory_allocate_table(table_entries(grams->gram_shift), 1);
    grams->keys = memory_allocate_table(table_entries(grams->key_shift) / 8, 1);
    for (size_t i = 0; i < patterns.list->count; i++) {
        const struct span pattern = patterns_get(patterns.list, i);
        if (pattern.length >= patterns.shortest)
            enter_pattern(grams, pattern);
    }
}

void grams_free(struct grams *grams)
{
    free(grams->checks_by_gram);
    free(grams->keys);
}

size_t grams_table_bytes(const struct grams *grams)
{
    return table_entries(grams->gram_shift) + table_entries(grams->key_shift) / 8;
}

enum { ROUND_SAMPLES = 1024 };

/* Samples a stride apart. */
struct samples {
    size_t first_place;
    uint8_t checks[ROUND_SAMPLES + SCAN_PADDING]; /* those that each is still due */
    uint32_t due[ROUND_SAMPLES];                  /* the samples that are due any */
};

/* Listing the samples in the same loop would have each store wait for the table. */
static size_t take_samples(const struct grams *grams, const uint8_t *text, size_t at, size_t end,
                           struct samples *restrict samples)
{
    size_t count = 0;
    samples->first_place = at;
#pragma GCC unroll 4
    for (; at < end; at += grams->stride)
        samples->checks[count++] = grams->checks_by_gram[hash_gram(grams, text + at)];
    return grams->scan->list_nonzero_bytes((struct span){samples->checks, count}, samples->due);
}

/* Makes one check of each sample that is due, and returns how many are due another. */
static size_t check_samples(const struct grams *grams, const uint8_t *text, size_t positions,
                            struct samples *restrict samples, size_t count,
                            uint64_t *restrict marks)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t sample = samples->due[i];
        const unsigned checks = samples->checks[sample];
        const struct gram_check *check = &grams->checks[bits_lowest(checks)];
        const size_t place = samples->first_place + sample * grams->stride;
        const size_t start = min_size(place - check->phase, positions - 1);
        const uint64_t known = bits_test(grams->keys, hash_key(grams, check, text + start));
        marks[start / WORD_BITS] |= known << start % WORD_BITS;

        const unsigned rest = checks & (checks - 1);
        samples->checks[sample] = (uint8_t)rest;
        samples->due[kept] = sample;
        kept += rest != 0;
    }
    return kept;
}

/* Neither round branches on a single sample, since no CPU could predict that. */
void grams_filter(const struct grams *grams, const uint8_t *text, size_t positions, uint64_t *marks)
{
    const size_t round_length = ROUND_SAMPLES * grams->stride;
    const size_t samples_end = positions + grams->stride - 1;
    struct samples samples = {0};
    text += grams->lead;
    for (size_t at = grams->stride - 1; at < samples_end; at += round_length) {
        const size_t end = min_size(at + round_length, samples_end);
        size_t due = take_samples(grams, text, at, end, &samples);
        while (due > 0)
            due = check_samples(grams, text, positions, &samples, due, marks);
    }
}
