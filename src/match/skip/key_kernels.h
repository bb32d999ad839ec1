/* The filter for text that will be rewritten. A part of kernels.h, for instruction sets with a
 * table look-up. */

struct loaded_keys {
    vector keys[SKIP_KEY_PROBES];
    vector irregular_low;
    vector irregular_high;
    vector ruled_out[SKIP_NEIGHBOURS];
};

/* Not zero in the lanes whose neighbours leave them some place in a key. */
VECTOR_INLINE vector places_left(const struct loaded_keys *filter, const uint8_t *text)
{
    vector ruled_out = vector_splat(0);
    UNROLLED
    for (size_t i = 0; i < SKIP_NEIGHBOURS; i++)
        ruled_out |= vector_look_up_ascii(filter->ruled_out[i],
                                          vector_load(text + skip_neighbour_offset(i)));
    return ~ruled_out;
}

VECTOR_INLINE uint64_t key_word(const struct loaded_keys *filter, const uint8_t *text,
                                bool checks_neighbours)
{
    uint64_t rejected = 0;
    vector_fetch_ahead(text);
    UNROLLED
    for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES) {
        vector buckets = vector_splat(UINT8_MAX);
        UNROLLED
        for (size_t i = 0; i < SKIP_KEY_PROBES; i++)
            buckets &= vector_look_up(filter->keys[i], vector_load(text + lane + i) & 15);
        const vector bytes = vector_load(text + lane);
        vector irregular = vector_look_up(filter->irregular_low, bytes & 15) &
                           vector_look_up(filter->irregular_high, bytes >> 4);
        if (checks_neighbours)
            irregular = vector_zero_in_either(irregular, places_left(filter, text + lane));
        rejected |= vector_zero_bits(buckets | irregular) << lane;
    }
    return ~rejected;
}

/* The first word has no neighbours before it, and the last may not, so those two do without. */
VECTOR_INLINE bool key_words(const struct loaded_keys *filter, const uint8_t *text,
                             size_t positions, uint64_t *marks, bool checks_neighbours)
{
    uint64_t any = *marks++ = key_word(filter, text, false);
    size_t at = WORD_BITS;
    for (; at + WORD_BITS <= positions; at += WORD_BITS)
        any |= *marks++ = key_word(filter, text + at, checks_neighbours);
    if (at < positions)
        any |= *marks =
            key_word(filter, text + positions - WORD_BITS, false) >> -positions % WORD_BITS;
    return any != 0;
}

VECTOR_KERNEL bool filter_keys(const struct key_filter *filter, const uint8_t *text,
                               size_t positions, uint64_t *marks)
{
    struct loaded_keys loaded = {.irregular_low = vector_table(filter->irregular.low[0]),
                                 .irregular_high = vector_table(filter->irregular.high[0])};
    UNROLLED
    for (size_t i = 0; i < SKIP_KEY_PROBES; i++)
        loaded.keys[i] = vector_table(filter->keys.low[i]);
    UNROLLED
    for (size_t i = 0; i < SKIP_NEIGHBOURS; i++)
        loaded.ruled_out[i] = vector_table(filter->ruled_out[i]);
    return filter->checks_neighbours ? key_words(&loaded, text, positions, marks, true)
                                     : key_words(&loaded, text, positions, marks, false);
}
