/* A slice is folded in up to three passes. The first lowers ASCII, which is all that most searches
 * need. The second finds the exceptions: the other characters that are partners of one in the
 * patterns. No other character can be part of a match, so the rest may keep their case. Exceptions
 * are overwritten where they stand, and only if one changes its length is there a third pass, which
 * copies the slice and notes how its offsets shift. */
#include "match/fold/fold.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "match/skip/nibbles.h"

#include <stdlib.h>

enum {
    EXCEPTION_SLOTS = 4096, /* Unicode has some 1,500 capitals */
    CODE_LIMIT = 0x110000,

    /* Below this lie all the small letters, such as ſ and ς, that share a capital with another. */
    SHARED_CAPITAL_LIMIT = 0x2000,
};

/* What one character is folded to. */
struct fold_exception {
    uint32_t code; /* 0 in an empty slot */
    uint8_t bytes[UTF8_MAX];
    uint8_t length;
    uint8_t text_length;
};

ALWAYS_INLINE struct utf8_character first_character(const struct fold *fold, struct span text)
{
    if (!fold->charset->utf8)
        return (struct utf8_character){text.bytes[0], 1, true};
    return utf8_first(text);
}

static uint8_t encode(const struct fold *fold, uint32_t code, uint8_t bytes[UTF8_MAX])
{
    bytes[0] = (uint8_t)code;
    return fold->charset->utf8 ? (uint8_t)utf8_encode(code, bytes) : 1;
}

/* The small letter where there is one, since most text is small letters and so needs no change. */
static uint32_t representative(const struct charset *charset, uint32_t code)
{
    const uint32_t upper = charset_upper(charset, code);
    const uint32_t lower = charset_lower(charset, upper);
    return charset_upper(charset, lower) == upper ? lower : upper;
}

ALWAYS_INLINE struct fold_exception *slot_of(const struct fold *fold, uint32_t code)
{
    size_t slot = code % EXCEPTION_SLOTS;
    while (fold->exceptions[slot].code != 0 && fold->exceptions[slot].code != code)
        slot = (slot + 1) % EXCEPTION_SLOTS;
    return &fold->exceptions[slot];
}

struct span fold_first_character(const struct fold *fold, struct span text)
{
    const struct utf8_character character = utf8_first(text);
    const struct fold_exception *exception =
        fold->has_exceptions && character.valid ? slot_of(fold, character.code) : NULL;
    return exception && exception->code != 0 ? (struct span){exception->bytes, exception->length}
                                             : (struct span){text.bytes, character.length};
}

/* The filter looks at a character's first two bytes. It passes the capitals of an alphabet like
 * Cyrillic, and little else. */
static void let_filter_pass(struct nibbles *filter, const uint8_t *bytes, size_t length)
{
    const size_t bucket = length > 1 ? nibbles_bucket_of_pair(bytes[0], bytes[1]) : 0;
    nibbles_allow(filter, 0, bucket, bytes[0]);
    if (length > 1)
        nibbles_allow(filter, 1, bucket, bytes[1]);
    else
        nibbles_allow_any(filter, 1, bucket);
}

static void note_change(struct fold *fold, const uint8_t *bytes,
                        const struct fold_exception *exception)
{
    if (exception->length == exception->text_length) {
        for (size_t i = 0; i < exception->length; i++)
            fold->changed_bits[exception->bytes[i]] |= bytes[i] ^ exception->bytes[i];
        return;
    }
    if (!fold->changes_lengths)
        fold->resizing_lead.byte = bytes[0];
    fold->resizing_lead.free_bits |= fold->resizing_lead.byte ^ bytes[0];
    fold->changes_lengths = true;
}

static void consider_exception(struct fold *fold, uint32_t code)
{
    const uint32_t folded = representative(fold->charset, code);
    if (folded == (code - 'A' < 26 ? code + 0x20 : code))
        return;
    uint8_t bytes[UTF8_MAX] = {0};
    struct fold_exception *exception = slot_of(fold, code);
    exception->code = code;
    exception->length = encode(fold, folded, exception->bytes);
    exception->text_length = encode(fold, code, bytes);
    let_filter_pass(&fold->exception_filter, bytes, exception->text_length);
    fold->has_exceptions = true;
    fold->has_ascii_exceptions |= code < 0x80;
    if (folded < 0x80)
        fold->is_folded_to[folded] = true;
    note_change(fold, bytes, exception);
}

/* Writes the folded pattern and returns its length. Adds its letters to the bitmap `capitals`. */
static size_t fold_pattern(struct fold *fold, struct span pattern, uint8_t *into,
                           uint64_t *capitals)
{
    size_t length = 0;
    while (pattern.length > 0) {
        const struct utf8_character character = first_character(fold, pattern);
        if (character.valid) {
            const uint32_t capital = charset_upper(fold->charset, character.code);
            if (!bits_test(capitals, capital))
                consider_exception(fold, capital);
            bits_set(capitals, capital);
            length += encode(fold, representative(fold->charset, character.code), into + length);
        } else {
            into[length++] = pattern.bytes[0];
        }
        pattern = span_after(pattern, character.length);
    }
    return length;
}

struct patterns fold_compile(struct fold *fold, const struct patterns *patterns,
                             const struct match_settings *settings)
{
    *fold = (struct fold){
        .charset = &settings->charset,
        .skip = skip_kernels_for(settings->isa),
        .kernels = byte_kernels_for(settings->isa),
        .exceptions = memory_allocate(EXCEPTION_SLOTS, sizeof *fold->exceptions),
        .exception_filter = {.count = 2, .reach = 1, .whole_bytes = true, .offsets = {0, 1}},
        .resizing_lead.byte = UINT8_MAX, /* which no character starts with */
    };
    memset(&fold->changed_bits['a'], 'a' ^ 'A', 26);
    struct patterns folded = {0};
    uint64_t *capitals = memory_allocate(bits_words(CODE_LIMIT), sizeof *capitals);
    for (size_t i = 0; i < patterns->count; i++) {
        const struct span pattern = patterns_get(patterns, i);
        uint8_t *into = patterns_reserve(&folded, pattern.length * FOLD_MOST_GROWTH);
        patterns_commit(&folded, fold_pattern(fold, pattern, into, capitals));
    }

    /* In Turkish, lowering ASCII would wrongly turn I into i. */
    consider_exception(fold, 'I');
    for (uint32_t code = 0x80; code < (fold->charset->utf8 ? SHARED_CAPITAL_LIMIT : 256); code++)
        if (bits_test(capitals, charset_upper(fold->charset, code)))
            consider_exception(fold, code);
    free(capitals);
    return folded;
}

void fold_free(struct fold *fold)
{
    free(fold->exceptions);
}

bool fold_state_init(struct fold_state *state, const struct fold *fold, size_t slice_size)
{
    *state = (struct fold_state){
        .lowered = aligned_alloc(WORD_BITS, bits_words(slice_size) * WORD_BITS),
        .bitmap = malloc(bits_words(slice_size) * sizeof *state->bitmap),
        .places = malloc((slice_size + 1) * sizeof *state->places),
    };
    if (fold->changes_lengths)
        state->resized = malloc(slice_size * FOLD_MOST_GROWTH);
    return state->lowered && state->bitmap && state->places &&
           (!fold->changes_lengths || state->resized);
}

void fold_state_free(struct fold_state *state)
{
    free(state->lowered);
    free(state->resized);
    free(state->bitmap);
    free(state->places);
}

/* The filter needs two bytes, so the last byte is always listed. */
static size_t list_likely_exceptions(const struct fold *fold, struct fold_state *state,
                                     struct span text)
{
    const size_t checked = text.length - 1;
    size_t count = 0;
    if (fold->skip->nibbles(&fold->exception_filter, text.bytes, checked, state->bitmap))
        count = fold->kernels->list_bits(state->bitmap, bits_words(checked), state->places);
    state->places[count] = (uint32_t)checked;
    return count + 1;
}

/* Overwrites the exceptions that keep their length. Returns the number of the others, whose places
 * it leaves in the state. */
static size_t patch(const struct fold *fold, struct fold_state *state, struct span text)
{
    const size_t count = list_likely_exceptions(fold, state, text);
    uint8_t *restrict lowered = state->lowered;
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t place = state->places[i];
        const struct utf8_character character = first_character(fold, span_after(text, place));
        const struct fold_exception *exception = slot_of(fold, character.code);
        if (!character.valid || exception->code == 0)
            continue;
        if (exception->length != exception->text_length)
            state->places[left++] = place;
        else if (exception->length == 2) /* nearly all are, and a constant length is quicker */
            memcpy(lowered + place, exception->bytes, 2);
        else
            memcpy(lowered + place, exception->bytes, exception->length);
    }
    return left;
}

static struct span resize(const struct fold *fold, struct fold_state *state, struct span text,
                          size_t count, uint64_t folded, struct edits *edits)
{
    const uint64_t start = edits_text_offset(edits, folded);
    size_t taken = 0;
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t place = state->places[i];
        const struct fold_exception *exception =
            slot_of(fold, first_character(fold, span_after(text, place)).code);
        memcpy(state->resized + length, state->lowered + taken, place - taken);
        length += place - taken;
        memcpy(state->resized + length, exception->bytes, exception->length);
        length += exception->length;
        taken = place + exception->text_length;

        /* Only the bytes that are lost or gained are an edit, as a match may end among the rest. */
        const size_t common = min_size(exception->length, exception->text_length);
        edits_add(edits,
                  (struct edit){start + place + common, start + taken,
                                folded + length - exception->length + common, folded + length});
    }
    memcpy(state->resized + length, state->lowered + taken, text.length - taken);
    return (struct span){state->resized, length + text.length - taken};
}

struct span fold_slice(const struct fold *fold, struct fold_state *state, struct span text,
                       uint64_t folded, struct edits *edits)
{
    const bool ascii = fold->skip->lower_ascii(text, state->lowered);
    if (fold->has_exceptions && text.length > 0 && (!ascii || fold->has_ascii_exceptions)) {
        const size_t left = patch(fold, state, text);
        if (left > 0)
            return resize(fold, state, text, left, folded, edits);
    }
    return (struct span){state->lowered, text.length};
}
