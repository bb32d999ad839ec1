#include "match/rewrite/keys.h"

#include "base/ascii.h"
#include "match/skip/frequency.h"
#include "match/skip/nibbles.h"

enum {
    MOST_KEYS = 64, /* with more, the filter would pass too much */

    /* A shorter run of ASCII is commoner than characters beyond it are. */
    LEAST_RARE_RUN = 3,
};

/* The run of letters and digits that should be rarest; empty if the string has none. */
static struct span choose_ascii_key(struct span string, const struct frequencies *frequencies)
{
    struct span best = {string.bytes, 0};
    float least_share = 2;
    for (size_t start = 0; start < string.length; start++) {
        struct span run = {string.bytes + start, 0};
        float share = 1;
        for (; run.length < min_size(KEY_LENGTH, string.length - start) &&
               ascii_is_alnum(run.bytes[run.length]);
             run.length++)
            share *= run.length < SKIP_KEY_PROBES ? frequencies->of[run.bytes[run.length] | 0x20]
                                                  : 0.75F;
        if (run.length > 0 && share < least_share) {
            least_share = share;
            best = run;
        }
    }
    return best;
}

/* A mark will not do, since stripping may move it. */
static bool may_be_in_key(const struct ucd *ucd, struct utf8_character character)
{
    if (character.length == 1)
        return character.valid && ascii_is_alnum((uint8_t)character.code);
    return !ucd_is_accent(character.code) && ucd_combining_class(ucd, character.code) == 0;
}

/* The middle of the longest word, as words start and end alike. A lead byte says little, so the key
 * starts after one if it has bytes to spare. */
static struct span choose_key_beyond_ascii(struct span string, const struct ucd *ucd)
{
    struct span word = {string.bytes, 0};
    for (size_t start = 0, end = 0; end < string.length;) {
        const struct utf8_character character = utf8_first(span_after(string, end));
        end += character.length;
        if (!may_be_in_key(ucd, character))
            start = end;
        else if (end - start > word.length)
            word = (struct span){string.bytes + start, end - start};
    }
    word = span_after(word, (size_t)saturating_subtract(word.length, KEY_LENGTH) / 2);
    if (word.length > SKIP_KEY_PROBES && word.bytes[0] >= 0xC0)
        word = span_after(word, 1);
    return (struct span){word.bytes, min_size(word.length, KEY_LENGTH)};
}

/* Lets a neighbour be any of the key's letters from `first` to `last`, or anything at all if those
 * reach outside the key. */
static void allow_neighbour(uint8_t ruled_out[16], size_t place, struct span key, ptrdiff_t first,
                            ptrdiff_t last)
{
    const uint8_t others = (uint8_t) ~(1U << place);
    if (first < 0 || last >= (ptrdiff_t)key.length)
        for (size_t nibble = 0; nibble < 16; nibble++)
            ruled_out[nibble] &= others;
    else
        for (ptrdiff_t i = first; i <= last; i++)
            ruled_out[key.bytes[i] & 15] &= others;
}

/* Only the first accent in an ASCII key need be found, so plain letters come before it. Its
 * character becomes one letter or none, and may have more than two bytes. */
static void add_neighbours(struct key_filter *vectors, struct span key)
{
    for (size_t place = 0; place < key.length; place++) {
        for (size_t i = 0; i < SKIP_NEIGHBOURS; i++) {
            const ptrdiff_t offset = skip_neighbour_offset(i), here = (ptrdiff_t)place;
            if (offset < 0)
                allow_neighbour(vectors->ruled_out[i], place, key, here + offset, here + offset);
            else
                allow_neighbour(vectors->ruled_out[i], place, key, here, here + offset - 1);
        }
    }
}

static void allow_byte(struct keys *keys, size_t bucket, size_t place, uint8_t byte)
{
    keys->places_of[byte] |= UINT64_C(1) << (bucket * KEY_LENGTH + place);
    if (place < SKIP_KEY_PROBES)
        nibbles_allow(&keys->vectors.starts, place, bucket, byte);
}

static void add_key(struct keys *keys, struct span key, size_t bucket)
{
    for (size_t place = 0; place < key.length; place++) {
        allow_byte(keys, bucket, place, key.bytes[place]);
        if (ascii_is_letter(key.bytes[place]))
            allow_byte(keys, bucket, place, key.bytes[place] ^ 0x20);
    }
    for (size_t place = key.length; place < SKIP_KEY_PROBES; place++)
        nibbles_allow_any(&keys->vectors.starts, place, bucket);
    keys->last_places |= UINT64_C(1) << (bucket * KEY_LENGTH + key.length - 1);
    add_neighbours(&keys->vectors, key);
}

/* A continuation byte matters only by way of its character, unless a string may hold it alone. */
static void find_irregular_bytes(struct keys *keys, bool drops_controls, uint8_t terminator)
{
    for (size_t byte = 0; byte < 256; byte++) {
        const bool is_space = (byte >= '\t' && byte <= '\r') || byte == terminator;
        const bool is_control = (byte < ' ' && !is_space) || byte == 0x7F;
        keys->may_be_irregular[byte] =
            byte >= (keys->lacks_key ? 0x80 : 0xC0) || (is_control && drops_controls);
    }
    keys->vectors.irregular = nibbles_of_class(keys->may_be_irregular);
}

bool keys_compile(struct keys *keys, const struct patterns *strings,
                  const struct rewriter_kind *kind, const struct match_settings *settings)
{
    if (strings->count > MOST_KEYS)
        return false;
    *keys =
        (struct keys){.vectors.starts = {.count = SKIP_KEY_PROBES, .reach = SKIP_KEY_PROBES - 1}};
    for (size_t i = 0; i < SKIP_KEY_PROBES; i++)
        keys->vectors.starts.offsets[i] = i;
    memset(keys->vectors.ruled_out, UINT8_MAX, sizeof keys->vectors.ruled_out);

    struct frequencies frequencies;
    frequencies_guess(&frequencies, span_of_string(""));
    bool are_ascii = true;
    for (size_t i = 0; i < strings->count; i++) {
        const struct span string = patterns_get(strings, i);
        struct span key = choose_ascii_key(string, &frequencies);
        if (key.length < LEAST_RARE_RUN && !utf8_is_ascii(string)) {
            key = kind->only_strips_accents ? choose_key_beyond_ascii(string, settings->charset.ucd)
                                            : (struct span){0};
            keys->lacks_key |= key.length == 0;
            are_ascii = false;
        } else if (key.length == 0) {
            return false;
        }
        if (key.length > 0)
            add_key(keys, key, i % SKIP_BUCKETS);
    }
    find_irregular_bytes(keys, !kind->only_strips_accents, settings->terminator);
    if (kind->only_strips_accents && are_ascii)
        keys->vectors.narrowing = NARROWED_BY_NEIGHBOURS;
    return true;
}
