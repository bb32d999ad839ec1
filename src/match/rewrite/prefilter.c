/* Each string gives a key, a few letters in a row. Rewriting leaves a run of ASCII letters as it
 * is, but for case. So a match holds either its key as plain text, or an irregular character: one
 * beyond ASCII, or a control that the rewriter drops. A vector filter finds both kinds of
 * candidate.
 *
 *     text        ....connection,  RESET..................caf\303\251....
 *     candidates      ^                                      ^
 *     rewritten   ....connection reset...\n...............cafe...
 *                                        the text that was skipped */
#include "match/rewrite/prefilter.h"

#include "base/ascii.h"
#include "match/skip/frequency.h"
#include "match/skip/nibbles.h"

#include <stdlib.h>

enum {
    KEY_LENGTH = WORD_BITS / SKIP_BUCKETS,
    MOST_KEYS = 64, /* with more, the filter would pass too much */

    /* A shorter run is commoner than characters beyond ASCII are. */
    LEAST_RARE_RUN = 3,

    /* Candidates closer together than this are not worth skipping between. */
    LEAST_SKIP = 32,
    MOST_UNFILTERED = 4 * KIB,

    /* Two letters beyond ASCII have partners in it under -i: ı, and ſ, which starts with this. */
    LAST_LEAD_OF_ASCII_PARTNERS = 0xC5,
};

static const uint64_t FIRST_PLACES = UINT64_C(0x0101010101010101);

static bool is_letter_or_digit(uint8_t byte)
{
    return ascii_is_letter(byte) || ascii_is_digit(byte);
}

/* The run of letters and digits that should be rarest; empty if the string has none. */
static struct span choose_key(struct span string, const struct frequencies *frequencies)
{
    struct span best = {string.bytes, 0};
    float least_share = 2;
    for (size_t start = 0; start < string.length; start++) {
        struct span run = {string.bytes + start, 0};
        float share = 1;
        for (; run.length < min_size(KEY_LENGTH, string.length - start) &&
               is_letter_or_digit(run.bytes[run.length]);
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

/* Only the first character beyond ASCII in a key need be found, so plain letters come before it. It
 * becomes one letter or none, and what follows may be further off if it has more than two bytes. */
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

static void add_key(struct prefilter *filter, struct span key, size_t bucket)
{
    for (size_t i = 0; i < key.length; i++) {
        const uint8_t lower = key.bytes[i] | 0x20;
        const uint8_t upper = ascii_is_letter(lower) ? lower ^ 0x20 : lower;
        filter->places_of[lower] |= UINT64_C(1) << (bucket * KEY_LENGTH + i);
        filter->places_of[upper] = filter->places_of[lower];
        if (i < SKIP_KEY_PROBES) {
            nibbles_allow(&filter->vectors.keys, i, bucket, lower);
            nibbles_allow(&filter->vectors.keys, i, bucket, upper);
        }
    }
    for (size_t i = key.length; i < SKIP_KEY_PROBES; i++)
        nibbles_allow_any(&filter->vectors.keys, i, bucket);
    filter->last_places |= UINT64_C(1) << (bucket * KEY_LENGTH + key.length - 1);
    add_neighbours(&filter->vectors, key);
}

/* A continuation byte matters only by way of its character, unless a key may hold it alone. */
static struct nibbles find_irregular_bytes(const struct prefilter *filter, bool drops_controls)
{
    bool is_irregular[256];
    for (size_t byte = 0; byte < 256; byte++) {
        const bool is_space = (byte >= '\t' && byte <= '\r') || byte == filter->terminator;
        const bool is_control = (byte < ' ' && !is_space) || byte == 0x7F;
        is_irregular[byte] =
            byte >= (filter->has_non_ascii_key ? 0x80 : 0xC0) || (is_control && drops_controls);
    }
    return nibbles_of_class(is_irregular);
}

void prefilter_compile(struct prefilter *filter, const struct patterns *strings,
                       const struct rewriter_kind *kind, const struct match_settings *settings,
                       size_t margin)
{
    *filter = (struct prefilter){
        .margin = margin,
        .terminator = settings->terminator,
        .vectors.keys = {.count = SKIP_KEY_PROBES, .reach = SKIP_KEY_PROBES - 1},
    };
    if (strings->count > MOST_KEYS)
        return;
    for (size_t i = 0; i < SKIP_KEY_PROBES; i++)
        filter->vectors.keys.offsets[i] = i;
    memset(filter->vectors.ruled_out, UINT8_MAX, sizeof filter->vectors.ruled_out);
    memset(filter->places_of + 0x80, UINT8_MAX, 0x80 * sizeof *filter->places_of);

    struct frequencies frequencies;
    frequencies_guess(&frequencies, span_of_string(""));
    for (size_t i = 0; i < strings->count; i++) {
        const struct span string = patterns_get(strings, i);
        const struct span key = choose_key(string, &frequencies);
        if (key.length < LEAST_RARE_RUN && !utf8_is_ascii(string))
            filter->has_non_ascii_key = true;
        else if (key.length > 0)
            add_key(filter, key, i % SKIP_BUCKETS);
        else
            return;
    }
    filter->vectors.irregular = find_irregular_bytes(filter, kind->changes_ascii);
    filter->vectors.checks_neighbours = kind->makes_one_letter && !filter->has_non_ascii_key;
    filter->skip = skip_kernels_for(settings->isa);
    filter->kernels = byte_kernels_for(settings->isa);
}

bool prefilter_state_init(struct prefilter_state *state, const struct prefilter *filter,
                          size_t step)
{
    *state = (struct prefilter_state){
        .filter = filter,
        .bitmap = malloc(bits_words(step) * sizeof *state->bitmap),
        .places = malloc((step + 1) * sizeof *state->places),
    };
    return state->bitmap && state->places;
}

void prefilter_state_free(struct prefilter_state *state)
{
    free(state->bitmap);
    free(state->places);
}

/* The search for candidates in one step of the text. Places are counted from its start. */
struct scan {
    struct prefilter_state *state;
    struct rewriter *rewriter;
    const uint8_t *text;
    size_t checked;       /* KEY_LENGTH bytes can be read at each place before this one */
    const uint32_t *next; /* the places that the vector filter passed, ending in `checked` */
};

static bool may_start_key(const struct prefilter *filter, const uint8_t *text)
{
    uint64_t places = FIRST_PLACES;
    for (size_t i = 0; i < KEY_LENGTH && places && text[i] < 0x80; i++, places <<= 1) {
        places &= filter->places_of[text[i]];
        if (places & filter->last_places)
            return true;
    }
    return false;
}

/* Whether a key can have this byte in place of the character of that length at `text`. The nearest
 * neighbours settle it for most. */
ALWAYS_INLINE bool key_may_hold(const struct prefilter *filter, uint8_t byte, const uint8_t *text,
                                size_t length)
{
    const uint64_t *places_of = filter->places_of;
    const uint64_t last = filter->last_places;
    const uint64_t before = places_of[text[-1]];
    const uint64_t after = places_of[text[length]];
    if (!(places_of[byte] & (before << 1 | FIRST_PLACES) & (after >> 1 | last)))
        return false;
    return places_of[byte] &
           ((before & (places_of[text[-2]] << 1 | FIRST_PLACES)) << 1 | FIRST_PLACES) &
           ((after & (places_of[text[length + 1]] >> 1 | last)) >> 1 | last);
}

/* Whether an irregular character can be part of a key or stand inside one. Most cannot: they stay
 * beyond ASCII, or become a letter that no key has between such neighbours. */
static bool may_hide_key(const struct scan *scan, const uint8_t *text)
{
    const struct prefilter *filter = scan->state->filter;
    const struct utf8_character character = utf8_first((struct span){text, KEY_LENGTH});
    if (character.length == 1)
        return character.valid || filter->has_non_ascii_key;
    const struct span form = scan->rewriter->kind->rewrite_character(scan->rewriter, character);
    if (form.length != 1)
        return form.length == 0 || filter->has_non_ascii_key ||
               form.bytes[0] <= LAST_LEAD_OF_ASCII_PARTNERS || form.bytes[form.length - 1] < 0x80;
    if (character.length == 2)
        scan->state->two_byte_forms[character.code] = form.bytes[0];
    return key_may_hold(filter, form.bytes[0], text, character.length);
}

/* `at` is not one of the first two places. */
ALWAYS_INLINE bool is_candidate(const struct scan *scan, size_t at)
{
    const struct prefilter *filter = scan->state->filter;
    const uint8_t *text = scan->text + at;
    const bool has_two_bytes = (text[0] & 0xE0) == 0xC0 && utf8_is_continuation(text[1]);
    const uint8_t form =
        has_two_bytes ? scan->state->two_byte_forms[(text[0] & 0x1F) << 6 | (text[1] & 0x3F)] : 0;
    if (form != 0)
        return key_may_hold(filter, form, text, 2);
    return nibbles_class_has(&filter->vectors.irregular, text[0]) ? may_hide_key(scan, text)
                                                                  : may_start_key(filter, text);
}

/* The first candidate from `at` on. Every place that could not be checked is one. */
static size_t next_candidate(struct scan *scan, size_t at)
{
    const uint32_t *next = scan->next;
    while (*next < scan->checked && (*next < at || (*next > 1 && !is_candidate(scan, *next))))
        next++;
    scan->next = next;
    return max_size(at, *next);
}

static struct scan begin_scan(struct prefilter_state *state, struct rewriter *rewriter,
                              struct span text)
{
    const struct prefilter *filter = state->filter;
    const size_t checked = text.length - KEY_LENGTH;
    size_t count = 0;
    if (filter->skip->keys(&filter->vectors, text.bytes, checked, state->bitmap))
        count = filter->kernels->list_bits(state->bitmap, bits_words(checked), state->places);
    state->places[count] = (uint32_t)checked;
    return (struct scan){state, rewriter, text.bytes, checked, state->places};
}

/* Where the margin before a candidate starts: at an ASCII letter or digit, which starts a unit, or
 * at `floor`. Each of those becomes one rewritten byte. */
static size_t margin_start(const struct scan *scan, size_t floor, size_t candidate)
{
    size_t at = candidate;
    for (size_t letters = 0; at > floor && letters < scan->state->filter->margin;)
        letters += is_letter_or_digit(scan->text[--at]);
    return at;
}

static void skip_text(struct rewriter *rewriter, size_t length, struct edits *edits)
{
    const struct edit edit = {rewriter->text_offset, rewriter->text_offset + length,
                              rewriter->rewritten_offset, rewriter->rewritten_offset + 1};
    edits_add(edits, edit);
    rewriter->text_offset = edit.text_end;
    rewriter->rewritten_offset = edit.rewritten_end;
    rewriter->kind->reset(rewriter);
}

void prefilter_rewrite(struct prefilter_state *state, struct rewriter *rewriter,
                       const struct window *window, uint64_t goal, uint8_t *into,
                       struct edits *edits)
{
    const struct prefilter *filter = state->filter;
    const uint64_t start = rewriter->text_offset;
    const uint64_t rewritten_start = rewriter->rewritten_offset;
    const size_t length = (size_t)(goal - start);
    if (!filter->skip || length < filter->margin + KEY_LENGTH + WORD_BITS) {
        rewriter->kind->rewrite(rewriter, window, goal, into, edits);
        state->needed_to = rewriter->rewritten_offset + filter->margin;
        return;
    }

    struct scan scan = begin_scan(state, rewriter, window_span(window, start, goal));
    size_t unfiltered = 1; /* doubles while candidates come too close together to skip anything */
    size_t candidate = next_candidate(&scan, 0);
    for (size_t at = 0; at < length;) {
        size_t end = candidate + unfiltered;
        if (candidate - at < LEAST_SKIP + filter->margin) {
            unfiltered = min_size(2 * unfiltered, MOST_UNFILTERED);
        } else if (rewriter->rewritten_offset < state->needed_to) {
            end = at + (size_t)(state->needed_to - rewriter->rewritten_offset);
        } else {
            const size_t skipped = margin_start(&scan, at, candidate) - at;
            if (skipped >= LEAST_SKIP) {
                into[rewriter->rewritten_offset - rewritten_start] = filter->terminator;
                skip_text(rewriter, skipped, edits);
                unfiltered = 1;
            }
        }
        rewriter->kind->rewrite(rewriter, window, start + min_size(end, length),
                                into + (size_t)(rewriter->rewritten_offset - rewritten_start),
                                edits);
        if (rewriter->text_offset == start + at)
            break;
        at = (size_t)(rewriter->text_offset - start);
        if (at > candidate) {
            state->needed_to = rewriter->rewritten_offset + filter->margin;
            candidate = next_candidate(&scan, at);
        }
    }
}
