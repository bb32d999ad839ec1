/* The filter for text that will be rewritten. A part of kernels.h, for instruction sets with a
 * table look-up. */

struct loaded_class {
    vector low;
    vector high;
};

VECTOR_INLINE struct loaded_class load_class(const struct nibbles *nibbles, size_t probe)
{
    return (struct loaded_class){vector_table(nibbles->low[probe]),
                                 vector_table(nibbles->high[probe])};
}

VECTOR_INLINE vector class_buckets(struct loaded_class class, const uint8_t *text)
{
    const vector bytes = vector_load(text);
    return vector_look_up(class.low, bytes & 15) & vector_look_up(class.high, bytes >> 4);
}

struct loaded_keys {
    vector keys[SKIP_KEY_PROBES];
    struct loaded_class irregular;
    struct loaded_class harmless[2];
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
                                enum narrowing narrowing)
{
    uint64_t rejected = 0;
    vector_prefetch(text);
    UNROLLED
    for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES) {
        vector buckets = vector_splat(UINT8_MAX);
        UNROLLED
        for (size_t i = 0; i < SKIP_KEY_PROBES; i++)
            buckets &= vector_look_up(filter->keys[i], vector_load(text + lane + i) & 15);
        vector irregular = class_buckets(filter->irregular, text + lane);
        if (narrowing == NARROWED_BY_NEIGHBOURS)
            irregular = vector_zero_in_either(irregular, places_left(filter, text + lane));
        if (narrowing == NARROWED_BY_SECOND_BYTE)
            irregular &= (vector)((class_buckets(filter->harmless[0], text + lane) &
                                   class_buckets(filter->harmless[1], text + lane + 1)) == 0);
        rejected |= vector_zero_bits(buckets | irregular) << lane;
    }
    return ~rejected;
}

/* The first word has no neighbours before it, and the last may not, so those two do without. */
VECTOR_INLINE bool key_words(const struct loaded_keys *filter, const uint8_t *text,
                             size_t positions, uint64_t *marks, enum narrowing narrowing)
{
    uint64_t any = *marks++ = key_word(filter, text, NOT_NARROWED);
    size_t at = WORD_BITS;
    for (; at + WORD_BITS <= positions; at += WORD_BITS)
        any |= *marks++ = key_word(filter, text + at, narrowing);
    if (at < positions)
        any |= *marks =
            key_word(filter, text + positions - WORD_BITS, NOT_NARROWED) >> -positions % WORD_BITS;
    return any != 0;
}

VECTOR_KERNEL bool filter_keys(const struct key_filter *filter, const uint8_t *text,
                               size_t positions, uint64_t *marks)
{
    struct loaded_keys loaded = {
        .irregular = load_class(&filter->irregular, 0),
        .harmless = {load_class(&filter->harmless, 0), load_class(&filter->harmless, 1)}};
    UNROLLED
    for (size_t i = 0; i < SKIP_KEY_PROBES; i++)
        loaded.keys[i] = vector_table(filter->starts.low[i]);
    UNROLLED
    for (size_t i = 0; i < SKIP_NEIGHBOURS; i++)
        loaded.ruled_out[i] = vector_table(filter->ruled_out[i]);
    switch (filter->narrowing) {
    case NARROWED_BY_NEIGHBOURS:
        return key_words(&loaded, text, positions, marks, NARROWED_BY_NEIGHBOURS);
    case NARROWED_BY_SECOND_BYTE:
        return key_words(&loaded, text, positions, marks, NARROWED_BY_SECOND_BYTE);
    default:
        return key_words(&loaded, text, positions, marks, NOT_NARROWED);
    }
}
