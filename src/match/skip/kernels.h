/* The filters of skip.h, for whichever vector header was included before this one.
 *
 * Each is inlined once for every number of offsets, which keeps its vectors in registers. The
 * positions after the last whole word are checked by a word that overlaps the one before. */
#include "match/skip/skip.h"

struct loaded_probes {
    const uint8_t *text[SKIP_MAX_PROBES];
    vector bytes[SKIP_MAX_PROBES];
};

VECTOR_INLINE uint64_t probe_word(const struct loaded_probes *probes, size_t count, size_t at)
{
    uint64_t bits = 0;
    vector_prefetch(probes->text[0] + at);
    UNROLLED
    for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES) {
        vector differences = vector_splat(0);
        UNROLLED
        for (size_t i = 0; i < count; i++)
            differences |= vector_load(probes->text[i] + at + lane) ^ probes->bytes[i];
        bits |= vector_zero_bits(differences) << lane;
    }
    return bits;
}

VECTOR_INLINE bool probe_words(const struct probes *probes, size_t count, const uint8_t *text,
                               size_t positions, uint64_t *marks)
{
    struct loaded_probes loaded;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        loaded.text[i] = text + probes->offsets[i];
        loaded.bytes[i] = vector_splat(probes->bytes[i]);
    }
    uint64_t any = 0;
    size_t at = 0;
    UNROLLED_TWICE
    for (; at + WORD_BITS <= positions; at += WORD_BITS)
        any |= *marks++ = probe_word(&loaded, count, at);
    if (at < positions)
        any |= *marks = probe_word(&loaded, count, positions - WORD_BITS) >> -positions % WORD_BITS;
    return any != 0;
}

VECTOR_KERNEL bool filter_probes(const struct probes *probes, const uint8_t *text, size_t positions,
                                 uint64_t *marks)
{
    switch (probes->count) {
    case 1:
        return probe_words(probes, 1, text, positions, marks);
    case 2:
        return probe_words(probes, 2, text, positions, marks);
    case 3:
        return probe_words(probes, 3, text, positions, marks);
    case 4:
        return probe_words(probes, 4, text, positions, marks);
    case 5:
        return probe_words(probes, 5, text, positions, marks);
    case 6:
        return probe_words(probes, 6, text, positions, marks);
    case 7:
        return probe_words(probes, 7, text, positions, marks);
    default:
        return probe_words(probes, SKIP_MAX_PROBES, text, positions, marks);
    }
}

VECTOR_INLINE uint64_t masked_word(const struct masked_probes *probes, const uint8_t *text)
{
    const vector fixed_bits = vector_splat((uint8_t)~probes->free_bits);
    const vector resizing_lead = vector_splat(probes->resizing_lead.byte);
    const vector lead_bits = vector_splat((uint8_t)~probes->resizing_lead.free_bits);
    uint64_t bits = 0;
    vector_prefetch(text);
    UNROLLED
    for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES) {
        vector differences = vector_splat(0);
        UNROLLED
        for (size_t i = 0; i < SKIP_MASKED_PROBES; i++)
            differences |=
                vector_load(text + probes->offsets[i] + lane) ^ vector_splat(probes->bytes[i]);
        const vector from_lead = (vector_load(text + lane) ^ resizing_lead) & lead_bits;
        bits |= (vector_zero_bits(differences & fixed_bits) | vector_zero_bits(from_lead)) << lane;
    }
    return bits;
}

VECTOR_KERNEL void filter_masked_probes(const struct masked_probes *restrict probes,
                                        const uint8_t *text, size_t positions,
                                        uint64_t *restrict marks)
{
    size_t at = 0;
    UNROLLED_TWICE
    for (; at + WORD_BITS <= positions; at += WORD_BITS)
        *marks++ = masked_word(probes, text + at);
    if (at < positions)
        *marks = masked_word(probes, text + positions - WORD_BITS) >> -positions % WORD_BITS;
}

VECTOR_INLINE bool nibbles_pass(const struct nibbles *nibbles, const uint8_t *text)
{
    uint8_t buckets = UINT8_MAX;
    for (size_t i = 0; i < nibbles->count && buckets; i++) {
        const uint8_t byte = text[nibbles->offsets[i]];
        buckets &= nibbles->low[i][byte & 15] & nibbles->high[i][byte >> 4];
    }
    return buckets != 0;
}

VECTOR_KERNEL bool filter_nibbles_bytewise(const struct nibbles *nibbles, const uint8_t *text,
                                           size_t positions, uint64_t *marks)
{
    bool any = false;
    bits_clear_all(marks, positions);
    for (size_t at = 0; at < positions; at++) {
        if (nibbles_pass(nibbles, text + at)) {
            bits_set(marks, at);
            any = true;
        }
    }
    return any;
}

#ifdef VECTOR_HAS_LOOK_UP

struct loaded_nibbles {
    const uint8_t *text[SKIP_MAX_PROBES];
    vector low[SKIP_MAX_PROBES];
    vector high[SKIP_MAX_PROBES];
};

/* What a loop looks up of each byte, from the cheapest to the costliest. */
enum look_up { LOW_OF_ASCII, LOW, LOW_AND_HIGH };

VECTOR_INLINE uint64_t nibble_word(const struct loaded_nibbles *nibbles, size_t count,
                                   enum look_up look_up, size_t at)
{
    uint64_t rejected = 0;
    vector_prefetch(nibbles->text[0] + at);
    UNROLLED
    for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES) {
        vector buckets = vector_splat(UINT8_MAX);
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            const vector bytes = vector_load(nibbles->text[i] + at + lane);
            buckets &= look_up == LOW_OF_ASCII ? vector_look_up_ascii(nibbles->low[i], bytes)
                                               : vector_look_up(nibbles->low[i], bytes & 15);
            if (look_up == LOW_AND_HIGH)
                buckets &= vector_look_up(nibbles->high[i], bytes >> 4);
        }
        rejected |= vector_zero_bits(buckets) << lane;
    }
    return ~rejected;
}

VECTOR_INLINE bool nibble_words(const struct nibbles *nibbles, size_t count, enum look_up look_up,
                                const uint8_t *text, size_t positions, uint64_t *marks)
{
    struct loaded_nibbles loaded;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        loaded.text[i] = text + nibbles->offsets[i];
        loaded.low[i] = vector_table(nibbles->low[i]);
        loaded.high[i] = vector_table(nibbles->high[i]);
    }
    uint64_t any = 0;
    size_t at = 0;
    for (; at + WORD_BITS <= positions; at += WORD_BITS)
        any |= *marks++ = nibble_word(&loaded, count, look_up, at);
    if (at < positions)
        any |= *marks =
            nibble_word(&loaded, count, look_up, positions - WORD_BITS) >> -positions % WORD_BITS;
    return any != 0;
}

VECTOR_INLINE bool nibbles_by_count(const struct nibbles *nibbles, size_t count,
                                    enum look_up look_up, const uint8_t *text, size_t positions,
                                    uint64_t *marks)
{
    switch (count) {
    case 1:
        return nibble_words(nibbles, 1, look_up, text, positions, marks);
    case 2:
        return nibble_words(nibbles, 2, look_up, text, positions, marks);
    case 3:
        return nibble_words(nibbles, 3, look_up, text, positions, marks);
    case 4:
        return nibble_words(nibbles, 4, look_up, text, positions, marks);
    case 5:
        return nibble_words(nibbles, 5, look_up, text, positions, marks);
    case 6:
        return nibble_words(nibbles, 6, look_up, text, positions, marks);
    case 7:
        return nibble_words(nibbles, 7, look_up, text, positions, marks);
    default:
        return nibble_words(nibbles, SKIP_MAX_PROBES, look_up, text, positions, marks);
    }
}

VECTOR_KERNEL bool filter_nibbles(const struct nibbles *nibbles, const uint8_t *text,
                                  size_t positions, uint64_t *marks)
{
    const size_t count = nibbles->count;
    if (positions < WORD_BITS)
        return filter_nibbles_bytewise(nibbles, text, positions, marks);
    if (nibbles->whole_bytes)
        return nibbles_by_count(nibbles, min_size(count, SKIP_MAX_WHOLE_BYTE_PROBES), LOW_AND_HIGH,
                                text, positions, marks);
    if (nibbles->only_ascii)
        return nibbles_by_count(nibbles, count, LOW_OF_ASCII, text, positions, marks);
    return nibbles_by_count(nibbles, count, LOW, text, positions, marks);
}

#include "match/skip/key_kernels.h"
#include "match/skip/run_kernels.h"

#define SKIP_KERNELS                                                                               \
    {                                                                                              \
        filter_probes, filter_masked_probes, filter_nibbles, filter_keys, true, list_runs,         \
            lower_ascii                                                                            \
    }
#else

VECTOR_KERNEL bool filter_keys(const struct key_filter *filter, const uint8_t *text,
                               size_t positions, uint64_t *marks)
{
    bool any = filter_nibbles_bytewise(&filter->starts, text, positions, marks);
    for (size_t at = 0; at < positions; at++) {
        if (nibbles_pass(&filter->irregular, text + at)) {
            bits_set(marks, at);
            any = true;
        }
    }
    return any;
}

#define SKIP_KERNELS                                                                               \
    {                                                                                              \
        filter_probes, filter_masked_probes, filter_nibbles_bytewise, filter_keys, false, NULL,    \
            lower_ascii                                                                            \
    }
#endif

VECTOR_KERNEL bool lower_ascii(struct span text, uint8_t *into)
{
    vector seen = vector_splat(0);
    size_t at = 0;
    UNROLLED
    for (; at + VECTOR_BYTES <= text.length; at += VECTOR_BYTES) {
        const vector bytes = vector_load(text.bytes + at);
        seen |= bytes;
        vector_store(into + at, vector_lower_ascii(bytes));
    }
    uint8_t rest[VECTOR_BYTES] = {0};
    memcpy(rest, text.bytes + at, text.length - at);
    seen |= vector_load(rest);
    vector_store(rest, vector_lower_ascii(vector_load(rest)));
    memcpy(into + at, rest, text.length - at);
    return bits_count(vector_zero_bits(seen & vector_splat(0x80))) == VECTOR_BYTES;
}
