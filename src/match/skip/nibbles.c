/* The patterns are shared among eight buckets, a bit each. For a few offsets, a table gives the
 * buckets that have a pattern with a given nibble there. One vector instruction looks up a whole
 * vector of text in such a table, and a position is a candidate if some bucket passes at every
 * offset.
 *
 * Each offset costs time and saves false candidates. This file guesses both, and keeps adding the
 * best offset for as long as one pays. */
#include "match/skip/nibbles.h"

#include "base/bits.h"

#include <float.h>
#include <stdlib.h>

/* In cycles, on AVX2. */
static const float look_up_cost = 0.025F; /* for each byte of text */
static const float candidate_cost = 40;

/* A prefix that all the patterns share, such as a date, is probably in most lines of the text,
 * however rare its bytes. So it is never expected to pass less often than this. */
static const float once_a_line = 1.0F / 64;

enum { NEAR_OFFSETS = 12, FAR_OFFSETS = 64, MAX_OFFSETS = 2 * NEAR_OFFSETS + FAR_OFFSETS };

struct design {
    const struct span *patterns;
    size_t count;
    const struct frequencies *frequencies;
    size_t shared_prefix;
    size_t offsets[MAX_OFFSETS]; /* those worth trying */
    size_t offset_count;
};

/* A filter in the making, with the share of positions that each bucket should let through. */
struct draft {
    struct nibbles nibbles;
    float passing[SKIP_BUCKETS];
    float prefix_passing; /* at the offsets that all the patterns share */
    float cost;
};

static int compare_patterns(const void *left, const void *right)
{
    const struct span *a = left;
    const struct span *b = right;
    if (a->length != b->length && min_size(a->length, b->length) < SKIP_MAX_PROBES)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->bytes, b->bytes, min_size(a->length, SKIP_MAX_PROBES));
}

static void consider_offset(struct design *design, size_t offset)
{
    for (size_t i = 0; i < design->offset_count; i++)
        if (design->offsets[i] == offset)
            return;
    design->offsets[design->offset_count++] = offset;
}

/* In a long run of common bytes, the one rare byte may be far from the start. */
static size_t rarest_offset(struct span pattern, const struct frequencies *frequencies)
{
    size_t rarest = 0;
    float share = frequencies->of[pattern.bytes[0]];
    for (size_t offset = 1; offset < pattern.length; offset++) {
        if (frequencies->of[pattern.bytes[offset]] < share / 8) {
            rarest = offset;
            share = frequencies->of[pattern.bytes[offset]];
        }
    }
    return rarest;
}

/* A pattern too short to have the offset allows any byte there. */
static void fill_tables(struct nibbles *nibbles, const struct design *design, size_t offset)
{
    const size_t probe = nibbles->count++;
    nibbles->offsets[probe] = offset;
    nibbles->reach = max_size(nibbles->reach, offset);
    for (size_t i = 0; i < design->count; i++) {
        const size_t bucket = i * SKIP_BUCKETS / design->count;
        const struct span pattern = design->patterns[i];
        if (offset < pattern.length)
            nibbles_allow(nibbles, probe, bucket, pattern.bytes[offset]);
        else
            nibbles_allow_any(nibbles, probe, bucket);
        nibbles->only_ascii &= offset < pattern.length && pattern.bytes[offset] < 0x80;
    }
}

static float passing_share(const struct nibbles *nibbles, size_t bucket,
                           const struct frequencies *frequencies)
{
    const size_t probe = nibbles->count - 1;
    float share = 0;
    for (size_t low = 0; low < 16; low++) {
        if (!(nibbles->low[probe][low] >> bucket & 1))
            continue;
        for (size_t high = 0; high < 16; high++)
            if (!nibbles->whole_bytes || nibbles->high[probe][high] >> bucket & 1)
                share += frequencies->of[high << 4 | low];
    }
    return share;
}

static struct draft with_offset(struct draft draft, const struct design *design, size_t offset)
{
    fill_tables(&draft.nibbles, design, offset);
    draft.cost = look_up_cost * (float)(draft.nibbles.count << draft.nibbles.whole_bytes);
    const float prefix_before = draft.prefix_passing;
    for (size_t bucket = 0; bucket < SKIP_BUCKETS; bucket++) {
        float share = passing_share(&draft.nibbles, bucket, design->frequencies);
        share *= 1.5F - share / 2; /* letters are not independent: likely ones come in pairs */
        if (offset < design->shared_prefix && share > 0) {
            if (share < once_a_line / prefix_before)
                share = once_a_line / prefix_before;
            draft.prefix_passing = prefix_before * share;
        }
        draft.passing[bucket] *= share;
        draft.cost += candidate_cost * draft.passing[bucket];
    }
    return draft;
}

static bool has_offset(const struct nibbles *nibbles, size_t offset)
{
    for (size_t i = 0; i < nibbles->count; i++)
        if (nibbles->offsets[i] == offset)
            return true;
    return false;
}

static struct draft best_draft(const struct design *design, bool whole_bytes)
{
    struct draft best = {
        .nibbles = {.whole_bytes = whole_bytes, .only_ascii = true},
        .passing = {1, 1, 1, 1, 1, 1, 1, 1},
        .prefix_passing = 1,
        .cost = FLT_MAX,
    };
    const size_t most = whole_bytes ? SKIP_MAX_WHOLE_BYTE_PROBES : SKIP_MAX_PROBES;
    for (size_t count = 0; count < most && best.nibbles.count == count; count++) {
        const struct draft base = best;
        for (size_t i = 0; i < design->offset_count; i++) {
            if (has_offset(&base.nibbles, design->offsets[i]))
                continue;
            const struct draft tried = with_offset(base, design, design->offsets[i]);
            if (tried.cost < best.cost)
                best = tried;
        }
    }
    return best;
}

float nibbles_build(struct nibbles *nibbles, struct span *patterns, size_t count,
                    const struct frequencies *frequencies, size_t shared_prefix)
{
    /* Neighbours share a bucket, and the more alike they are, the less the bucket lets through. */
    qsort(patterns, count, sizeof *patterns, compare_patterns);

    struct design design = {patterns, count, frequencies, shared_prefix, {0}, 0};
    for (size_t offset = 0; offset < NEAR_OFFSETS; offset++) {
        consider_offset(&design, offset);
        consider_offset(&design, shared_prefix + offset);
    }
    for (size_t i = 0; i < min_size(count, FAR_OFFSETS); i++)
        consider_offset(&design, rarest_offset(patterns[i], frequencies));

    const struct draft halves = best_draft(&design, false);
    const struct draft wholes = best_draft(&design, true);
    const struct draft *best = halves.cost < wholes.cost ? &halves : &wholes;
    *nibbles = best->nibbles;
    return best->cost;
}

/* Set out the bytes in 16 rows, by their high nibbles. Rows with the same members share a bucket.
 */
struct nibbles nibbles_of_class(const bool is_member[256])
{
    struct nibbles nibbles = {.count = 1, .whole_bytes = true};
    const bool *rows[SKIP_BUCKETS] = {NULL};
    for (size_t first = 0; first < 256; first += 16) {
        const bool *row = is_member + first;
        size_t bucket = 0;
        while (bucket + 1 < SKIP_BUCKETS && rows[bucket] && memcmp(rows[bucket], row, 16) != 0)
            bucket++;
        for (size_t byte = first; byte < first + 16; byte++) {
            if (is_member[byte]) {
                rows[bucket] = row;
                nibbles_allow(&nibbles, 0, bucket, (uint8_t)byte);
            }
        }
    }
    return nibbles;
}

void nibbles_set_pairs(struct nibbles *pairs, uint8_t lead, uint64_t seconds)
{
    const uint8_t other_buckets = lead & 1 ? 0x0F : 0xF0;
    for (size_t probe = 0; probe < 2; probe++) {
        for (size_t nibble = 0; nibble < 16; nibble++) {
            pairs->low[probe][nibble] &= other_buckets;
            pairs->high[probe][nibble] &= other_buckets;
        }
    }
    for (; seconds; seconds &= seconds - 1) {
        const uint8_t second = (uint8_t)(0x80 | bits_lowest(seconds));
        nibbles_allow(pairs, 0, nibbles_bucket_of_pair(lead, second), lead);
        nibbles_allow(pairs, 1, nibbles_bucket_of_pair(lead, second), second);
    }
}
