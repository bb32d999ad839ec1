/* A vector filter passes the starts of keys, and every character that may be irregular. Each of
 * those places is then checked by the Shift-And algorithm, on what its characters become.
 *
 * In a script such as Cyrillic that would be every letter. So once a lead byte has given as
 * many false positives as it has characters, all of them are looked up, and the filter is told
 * which it may pass over. */
#include "match/rewrite/candidates.h"

#include "match/skip/nibbles.h"

#include <stdlib.h>

enum { FORM_SLOTS = 1024, LONGEST_FORM = 10, FIRST_LEAD = 0xC0, LEADS = 64, SECOND_BYTES = 64 };

/* What the automaton is shown for a character beyond ASCII. */
struct form {
    uint32_t code;  /* 0 in an empty slot */
    uint8_t length; /* 0 if it is dropped or too long, and so may be anywhere in a key */
    bool is_changed;
    uint8_t bytes[LONGEST_FORM];
};

struct lead {
    uint32_t false_positives;
    bool is_examined;
    uint64_t harmless; /* the second bytes after which no character can hide part of a key */
};

struct candidates {
    struct keys keys;
    struct rewriter *rewriter;
    const struct fold *fold;
    const struct skip_kernels *skip;
    const struct byte_kernels *kernels;
    struct form forms[FORM_SLOTS];
    struct lead leads[LEADS];

    struct span text;
    size_t checked; /* KEY_LENGTH bytes can be read at each place before this one */
    uint64_t *bitmap;
    uint32_t *places; /* that the vector filter passed, ending in `checked` */
    const uint32_t *next;
};

struct candidates *candidates_new(const struct keys *keys, struct rewriter *rewriter,
                                  const struct fold *fold, enum isa isa, size_t longest)
{
    struct candidates *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->keys = *keys;
    self->rewriter = rewriter;
    self->fold = fold;
    self->skip = skip_kernels_for(isa);
    self->kernels = byte_kernels_for(isa);
    self->bitmap = malloc(bits_words(longest) * sizeof *self->bitmap);
    self->places = malloc((longest + 1) * sizeof *self->places);
    if (self->bitmap && self->places)
        return self;
    candidates_free(self);
    return NULL;
}

void candidates_free(struct candidates *self)
{
    if (!self)
        return;
    free(self->bitmap);
    free(self->places);
    free(self);
}

static struct form work_out_form(const struct candidates *self, struct utf8_character character)
{
    struct form form = {.code = character.code, .is_changed = true};
    for (struct span rest = self->rewriter->kind->rewrite_character(self->rewriter, character);
         rest.length > 0; rest = span_after(rest, utf8_first(rest).length)) {
        const struct span part = fold_first_character(self->fold, rest);
        if (form.length + part.length > LONGEST_FORM)
            return (struct form){.code = character.code, .is_changed = true};
        memcpy(form.bytes + form.length, part.bytes, part.length);
        form.length += (uint8_t)part.length;
    }
    uint8_t own[UTF8_MAX];
    form.is_changed = utf8_encode(character.code, own) != form.length ||
                      memcmp(own, form.bytes, form.length) != 0;
    return form;
}

ALWAYS_INLINE const struct form *form_of(struct candidates *self, struct utf8_character character)
{
    struct form *slot = &self->forms[character.code % FORM_SLOTS];
    if (slot->code != character.code)
        *slot = work_out_form(self, character);
    return slot;
}

/* Moves `*places` on over some bytes, at each of which `starts` may begin a key. True if a key ends
 * among them. */
ALWAYS_INLINE bool completes_key(const struct keys *keys, uint64_t *places, struct span bytes,
                                 uint64_t starts)
{
    for (size_t i = 0; i < bytes.length; i++) {
        *places = (*places << 1 | starts) & keys->places_of[bytes.bytes[i]];
        if (*places & keys->last_places)
            return true;
    }
    return false;
}

ALWAYS_INLINE bool form_completes_key(const struct keys *keys, uint64_t *places,
                                      const struct form *form, uint64_t starts)
{
    return form->length == 0 ||
           completes_key(keys, places, (struct span){form->bytes, form->length}, starts);
}

static bool is_harmless(struct candidates *self, struct utf8_character character)
{
    const struct form *form = form_of(self, character);
    uint64_t places = UINT64_MAX;
    return !form->is_changed ||
           (!form_completes_key(&self->keys, &places, form, KEY_FIRST_PLACES) && places == 0);
}

static bool block_is_harmless(struct candidates *self, struct utf8_block block)
{
    for (struct utf8_character next = block.first; next.code < block.first.code + block.count;
         next.code++)
        if (!is_harmless(self, next))
            return false;
    return true;
}

static void exclude_from_filter(struct keys *keys, uint8_t lead, uint64_t harmless)
{
    if (harmless == UINT64_MAX) {
        keys->may_be_irregular[lead] = false;
        keys->vectors.irregular = nibbles_of_class(keys->may_be_irregular);
    } else if (keys->vectors.narrowing != NARROWED_BY_NEIGHBOURS) {
        nibbles_set_pairs(&keys->vectors.harmless, lead, harmless);
        keys->vectors.narrowing = NARROWED_BY_SECOND_BYTE;
    }
}

static void note_false_positive(struct candidates *self, const uint8_t *text,
                                struct utf8_character character)
{
    struct lead *lead = &self->leads[text[0] - FIRST_LEAD];
    const bool was_avoidable = !lead->is_examined || lead->harmless >> text[1] % SECOND_BYTES & 1;
    lead->false_positives += was_avoidable;
    const uint32_t characters_of_lead = UINT32_C(1) << 6 * (character.length - 1);
    if (lead->false_positives < characters_of_lead)
        return;
    for (unsigned second = 0; second < SECOND_BYTES && !lead->is_examined; second++)
        if (block_is_harmless(self, utf8_block_of(text[0], (uint8_t)(0x80 | second))))
            lead->harmless |= UINT64_C(1) << second;
    lead->is_examined = true;
    lead->false_positives = 0;
    exclude_from_filter(&self->keys, text[0], lead->harmless);
}

/* Whether `rest` may finish a key that has come to one of these places. */
static bool may_finish_key(struct candidates *self, uint64_t places, struct span rest)
{
    while (places && rest.length >= UTF8_MAX) {
        const struct utf8_character next = utf8_first(rest);
        if (next.length == 1 ? completes_key(&self->keys, &places, (struct span){rest.bytes, 1}, 0)
                             : form_completes_key(&self->keys, &places, form_of(self, next), 0))
            return true;
        rest = span_after(rest, next.length);
    }
    return places != 0;
}

/* Whether the character at the start of `text` may be the first irregular one in a key. Any bytes
 * of the key before it are then plain, and the nearest two settle it for most. */
static bool may_hide_key(struct candidates *self, struct span text)
{
    const struct keys *keys = &self->keys;
    const struct utf8_character character = utf8_first(text);
    if (character.length == 1 || keys->lacks_key)
        return character.valid || keys->lacks_key;

    const struct form *form = form_of(self, character);
    uint64_t places =
        (keys->places_of[text.bytes[-2]] << 1 | KEY_FIRST_PLACES) & keys->places_of[text.bytes[-1]];
    if (form->is_changed && (form_completes_key(keys, &places, form, KEY_FIRST_PLACES) ||
                             may_finish_key(self, places, span_after(text, character.length))))
        return true;
    note_false_positive(self, text.bytes, character);
    return false;
}

ALWAYS_INLINE bool starts_key(const struct keys *keys, const uint8_t *text)
{
    uint64_t places = KEY_FIRST_PLACES;
    for (size_t i = 0; i < KEY_LENGTH && places; i++, places <<= 1) {
        places &= keys->places_of[text[i]];
        if (places & keys->last_places)
            return true;
    }
    return false;
}

/* The first two places have no bytes before them to check. */
ALWAYS_INLINE bool is_candidate(struct candidates *self, size_t at)
{
    const struct span text = span_after(self->text, at);
    return at < 2 || starts_key(&self->keys, text.bytes) ||
           (self->keys.may_be_irregular[text.bytes[0]] && may_hide_key(self, text));
}

void candidates_begin(struct candidates *self, struct span text)
{
    self->text = text;
    self->checked = text.length - KEY_LENGTH;
    size_t count = 0;
    if (self->skip->keys(&self->keys.vectors, text.bytes, self->checked, self->bitmap))
        count = self->kernels->list_bits(self->bitmap, bits_words(self->checked), self->places);
    self->places[count] = (uint32_t)self->checked;
    self->next = self->places;
}

size_t candidates_next(struct candidates *self, size_t at)
{
    const uint32_t *next = self->next;
    while (*next < self->checked && (*next < at || !is_candidate(self, *next)))
        next++;
    self->next = next;
    return max_size(at, *next);
}
