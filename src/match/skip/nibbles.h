/* Builds the nibble tables that filter a set of few patterns, or of very similar ones. */
#ifndef KMPGREP_MATCH_SKIP_NIBBLES_H
#define KMPGREP_MATCH_SKIP_NIBBLES_H

#include "match/skip/frequency.h"
#include "match/skip/skip.h"

/* Chooses the offsets that should cost least, and returns that cost in CPU cycles for each byte of
 * text, false candidates included. The patterns are not empty; their order is changed. */
float nibbles_build(struct nibbles *nibbles, struct span *patterns, size_t count,
                    const struct frequencies *frequencies, size_t shared_prefix);

/* A filter for the members of a class of bytes. If the class is very irregular, others pass too. */
struct nibbles nibbles_of_class(const bool is_member[256]);

/* For a filter on the first two bytes of UTF-8 characters. With these buckets it is exact for one
 * odd and one even lead byte, which is what most alphabets have. */
static inline size_t nibbles_bucket_of_pair(uint8_t lead, uint8_t second)
{
    return (lead & 1U) << 2 | (second >> 4 & 3U);
}

/* Makes such a filter pass `lead` before the continuation bytes in a bitmap, and no longer pass the
 * lead that had its buckets. */
void nibbles_set_pairs(struct nibbles *pairs, uint8_t lead, uint64_t seconds);

/* Lets `bucket` through where the filter's offset number `probe` holds `byte`. */
static inline void nibbles_allow(struct nibbles *nibbles, size_t probe, size_t bucket, uint8_t byte)
{
    nibbles->low[probe][byte & 15] |= (uint8_t)(1U << bucket);
    nibbles->high[probe][byte >> 4] |= (uint8_t)(1U << bucket);
}

static inline void nibbles_allow_any(struct nibbles *nibbles, size_t probe, size_t bucket)
{
    for (uint8_t nibble = 0; nibble < 16; nibble++)
        nibbles_allow(nibbles, probe, bucket, (uint8_t)(nibble * 0x11));
}

#endif
