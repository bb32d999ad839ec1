/* Hashing every position of the text would be slow, so the filter samples, in one of two ways.
 *
 * By stride. Say that every pattern has eight bytes or more. Then it has three grams of six bytes,
 * at phases 0, 1 and 2, and wherever it lies in the text, one of them starts at a multiple of
 * three:
 *
 *     text       . . t e l e s c o p e .
 *     sampled    ^     ^     ^     ^          "elesco", at phase 1
 *
 * By runs. Where few places start a run of the patterns' own bytes, those are sampled, at phase 0.
 *
 * Either way, a table gives for the gram's hash up to eight checks. Each check has a phase, which
 * tells where the pattern would start, and a length. That many bytes from there are a key, and the
 * start is a candidate if a second table knows the key. */
#include "match/skip/grams.h"

#include "base/bits.h"
#include "base/memory.h"

#include <stdlib.h>

enum { WORD_BYTES = 8, KEY_BYTES = 16 };

_Static_assert((int)KEY_BYTES <= (int)PATTERNS_PADDING, "a key is read from the last pattern too");

#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

/* A longer gram lets less through and a shorter one allows a longer stride. The more patterns, the
 * longer it has to be before most of a text's grams are in none of them. */
static size_t wanted_gram_length(struct gram_patterns patterns)
{
    const size_t count = patterns.count;
    if (patterns.non_ascii_count > count / 2) /* a letter takes two bytes or three */
        return WORD_BYTES;
    return count <= 100 ? 4 : count <= 600 ? 5 : count <= 20000 ? 6 : count <= 200000 ? 7 : 8;
}

/* Fixes everything but the tables. */
static struct grams plan(struct gram_patterns patterns)
{
    struct grams grams = {0};
    grams.lead = min_size(patterns.shared_prefix, max_size(patterns.shortest, 4) - 4);
    const size_t usable = patterns.shortest - grams.lead;
    const size_t most_stride = patterns.count <= 200000 ? GRAMS_CHECKS : 2; /* for the cache */
    grams.stride = min_size(1 + (size_t)saturating_subtract(usable, wanted_gram_length(patterns)),
                            most_stride);
    grams.length = min_size(usable - grams.stride + 1, WORD_BYTES);
    grams.reach = grams.lead + KEY_BYTES - 1;

    /* Shifting the multiplier drops the bytes beyond the gram from the product. */
    grams.multiplier = GOLDEN_RATIO << (WORD_BYTES - grams.length) * 8;
    const unsigned gram_bits = bits_needed((uint64_t)patterns.count * grams.stride * 32);
    const size_t most_bits = min_size(patterns.count <= 200000 ? 20 : 23, grams.length * 8);
    grams.gram_shift = WORD_BITS - (unsigned)min_size(max_size(gram_bits, 13), most_bits);
    const unsigned table_bits = bits_needed((uint64_t)patterns.count * 32);
    grams.key_shift = WORD_BITS - (unsigned)min_size(max_size(table_bits, 15), 26);

    /* Each phase needs a check. If there are checks to spare, they make further groups with longer
     * keys, which tell more about the patterns that are long enough for them. */
    static const uint8_t extra_length[GRAMS_CHECKS] = {0, 1, 2, 3, 4, 5, 7, 10};
    const size_t spread = GRAMS_CHECKS / grams.stride == 2 ? 3 : 1;
    for (size_t i = 0; i < GRAMS_CHECKS; i++) {
        struct gram_check *check = &grams.checks[i];
        check->phase = i % grams.stride;
        grams.start_checks |= (uint8_t)((check->phase == 0) << i);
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

ALWAYS_INLINE uint64_t hash_key(const struct gram_check *check, const uint8_t *text)
{
    uint64_t words[2];
    memcpy(words, text, sizeof words);
    const uint64_t first = (words[0] & check->masks[0]) * GOLDEN_RATIO;
    const uint64_t both = (first ^ first >> 32) + (words[1] & check->masks[1]);
    return both * GOLDEN_RATIO;
}

/* A key has two bits in one word of the table, which lets a tenth as much through as one would. */
ALWAYS_INLINE uint64_t *key_word(const struct grams *grams, uint64_t hash)
{
    return &grams->keys[(hash >> grams->key_shift) / WORD_BITS];
}

ALWAYS_INLINE uint64_t key_bits(uint64_t hash)
{
    return UINT64_C(1) << (hash >> 32) % WORD_BITS | UINT64_C(1) << (hash >> 38) % WORD_BITS;
}

ALWAYS_INLINE bool is_known(const struct grams *grams, uint64_t hash)
{
    return (key_bits(hash) & ~*key_word(grams, hash)) == 0;
}

/* `start` is the pattern's, past the lead. The hashes read KEY_BYTES there, but heed only the
 * pattern's own. */
static void enter_pattern(struct grams *grams, const uint8_t *start, size_t length)
{
    size_t first = 0; /* of the group of checks with the longest key that fits */
    while (first + 2 * grams->stride <= GRAMS_CHECKS &&
           grams->checks[first + grams->stride].length <= length)
        first += grams->stride;
    const uint64_t hash = hash_key(&grams->checks[first], start);
    *key_word(grams, hash) |= key_bits(hash);
    for (size_t phase = 0; phase < grams->stride; phase++)
        grams->checks_by_gram[hash_gram(grams, start + phase)] |= (uint8_t)(1U << (first + phase));
}

static size_t table_entries(unsigned shift)
{
    return (size_t)1 << (WORD_BITS - shift);
}

/* The shortest key is the part that every pattern has. */
static struct runs *build_runs(const struct grams *grams, struct gram_patterns patterns)
{
    const size_t length = grams->checks[0].length;
    bool alphabet[256] = {false};
    for (size_t i = 0; i < patterns.list->count; i++) {
        const struct span pattern = patterns_get(patterns.list, i);
        for (size_t at = 0; pattern.length >= patterns.shortest && at < length; at++)
            alphabet[pattern.bytes[grams->lead + at]] = true;
    }
    struct runs *runs = memory_allocate(1, sizeof *runs);
    runs_build(runs, alphabet, length);
    return runs;
}

void grams_build(struct grams *grams, struct gram_patterns patterns, enum isa isa)
{
    *grams = plan(patterns);
    grams->skip = skip_kernels_for(isa);
    grams->kernels = byte_kernels_for(isa);
    grams->checks_by_gram = memory_allocate_table(table_entries(grams->gram_shift), 1);
    grams->keys = memory_allocate_table(table_entries(grams->key_shift) / 8, 1);
    for (size_t i = 0; i < patterns.list->count; i++) {
        const struct span pattern = patterns_get(patterns.list, i);
        if (pattern.length >= patterns.shortest)
            enter_pattern(grams, pattern.bytes + grams->lead, pattern.length - grams->lead);
    }
    if (grams->skip->list_runs)
        grams->runs = build_runs(grams, patterns);
}

void grams_free(struct grams *grams)
{
    free(grams->checks_by_gram);
    free(grams->keys);
    free(grams->runs);
}

size_t grams_table_bytes(const struct grams *grams)
{
    return table_entries(grams->gram_shift) + table_entries(grams->key_shift) / 8;
}

enum {
    ROUND_SAMPLES = 2048,
    TRIAL_POSITIONS = 1024, /* the first round by runs is short, since it may be wasted */
};

/* The samples of one round. No loop over them branches on what a table says of a single one, since
 * no CPU could predict that. */
struct round {
    uint8_t checks[ROUND_SAMPLES + BYTES_PADDING]; /* what the table says of each */
    uint32_t due[ROUND_SAMPLES]; /* those with checks to come: 256 times the place, plus these */
};

/* Makes one check of each sample that is due, and returns how many are due another. */
static size_t check_samples(const struct grams *grams, const uint8_t *text, size_t positions,
                            uint32_t *restrict due, size_t count, uint64_t *restrict marks)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const struct gram_check *check = &grams->checks[bits_lowest(due[i])];
        const size_t start = min_size(due[i] / 256 - check->phase, positions - 1);
        const uint64_t known = is_known(grams, hash_key(check, text + start));
        marks[start / WORD_BITS] |= known << start % WORD_BITS;

        const uint32_t rest = due[i] & (due[i] - 1);
        due[kept] = rest;
        kept += rest % 256 != 0;
    }
    return kept;
}

static void filter_by_stride(const struct grams *grams, const uint8_t *text, size_t positions,
                             struct round *restrict round, uint64_t *marks)
{
    const size_t stride = grams->stride;
    const size_t count = (positions + stride - 1) / stride;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        round->checks[i] = grams->checks_by_gram[hash_gram(grams, text + i * stride + stride - 1)];

    size_t due =
        grams->kernels->list_nonzero_bytes((struct span){round->checks, count}, round->due);
    for (uint32_t *sample = round->due; sample < round->due + due; sample++)
        *sample = (uint32_t)(*sample * stride + stride - 1) * 256 + round->checks[*sample];
    while (due > 0)
        due = check_samples(grams, text, positions, round->due, due, marks);
}

/* Samples only where runs start. False, with nothing done, if striding would be quicker. */
static bool filter_by_runs(const struct grams *grams, const uint8_t *text, size_t positions,
                           struct round *restrict round, uint64_t *marks)
{
    uint16_t starts[RUNS_MOST_POSITIONS];
    const size_t count = grams->skip->list_runs(grams->runs, text, positions, starts);
    if (count > ROUND_SAMPLES || count * grams->stride > positions)
        return false;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        round->checks[i] =
            grams->checks_by_gram[hash_gram(grams, text + starts[i])] & grams->start_checks;

    size_t due =
        grams->kernels->list_nonzero_bytes((struct span){round->checks, count}, round->due);
    for (uint32_t *sample = round->due; sample < round->due + due; sample++)
        *sample = starts[*sample] * 256U + round->checks[*sample];
    while (due > 0)
        due = check_samples(grams, text, positions, round->due, due, marks);
    return true;
}

void grams_filter(const struct grams *grams, const uint8_t *text, size_t positions, uint64_t *marks)
{
    struct round round;
    memset(round.checks, 0, sizeof round.checks);
    text += grams->lead;
    size_t at = 0;
    for (size_t length = TRIAL_POSITIONS; grams->runs && at < positions;
         length = RUNS_MOST_POSITIONS) {
        if (!filter_by_runs(grams, text + at, min_size(positions - at, length), &round,
                            marks + at / WORD_BITS))
            break;
        at += length;
    }

    const size_t round_length = ROUND_SAMPLES * grams->stride;
    for (; at < positions; at += round_length)
        filter_by_stride(grams, text + at, min_size(positions - at, round_length), &round,
                         marks + at / WORD_BITS);
}
