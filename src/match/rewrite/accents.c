/* Most text stays as it is, and the first two bytes of a character are enough to tell, so it is
 * copied in long runs. The rest is taken a cluster at a time: a character, and the marks that
 * follow it. What each character becomes is asked of the database once, and remembered. Only a
 * cluster that keeps marks from several characters may have them in the wrong order, and that one
 * is decomposed again and sorted. */
#include "match/rewrite/accents.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    CACHE_SLOTS = 4096,
    MOST_GROWTH = 3, /* a Hangul syllable's three parts */
    MOST_STRIPPED_BYTES = UTF8_MAX * MOST_GROWTH,
};

struct stripped_character {
    uint32_t code; /* 0 in an empty slot */
    uint8_t bytes[MOST_STRIPPED_BYTES];
    uint8_t length;
    bool is_changed;
    bool is_mark;    /* it belongs to the cluster before it */
    bool keeps_mark; /* `bytes` hold a mark that may have to change places */
};

/* What a thread has learnt from the database. A block of characters has a bit in the word of its
 * first byte, at the six low bits of its second. */
struct stripper_cache {
    uint64_t plain_blocks[256];
    uint64_t changing_blocks[256];
    struct stripped_character characters[CACHE_SLOTS];
};

struct stripper {
    struct rewriter rewriter;
    const struct ucd *ucd;
    uint8_t terminator; /* which takes no marks, so that a complete line never has to wait */
    struct stripper_cache *cache;
    size_t marks_in_a_row; /* just before the text's offset */
};

static struct rewriter *create(const struct match_settings *settings)
{
    struct stripper *stripper = malloc(sizeof *stripper);
    struct stripper_cache *cache = calloc(1, sizeof *cache);
    if (!stripper || !cache) {
        free(stripper);
        free(cache);
        return NULL;
    }
    *stripper = (struct stripper){.rewriter.kind = &accents_rewriter,
                                  .ucd = settings->charset.ucd,
                                  .terminator = settings->terminator,
                                  .cache = cache};
    return &stripper->rewriter;
}

static void destroy(struct rewriter *rewriter)
{
    free(((struct stripper *)rewriter)->cache);
    free(rewriter);
}

static void reset(struct rewriter *rewriter)
{
    ((struct stripper *)rewriter)->marks_in_a_row = 0;
}

/* No character of Unicode grows by more than the buffers allow. If one ever does, it stays whole.
 */
static size_t decompose(const struct ucd *ucd, struct utf8_character character,
                        uint32_t parts[UCD_MOST_PARTS])
{
    const size_t count = ucd_decompose(ucd, character.code, parts);
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += ucd_is_accent(parts[i]) ? 0 : utf8_encode(parts[i], (uint8_t[UTF8_MAX]){0});
    if (length <= (size_t)character.length * MOST_GROWTH)
        return count;
    parts[0] = character.code;
    return 1;
}

static struct stripped_character strip_character(const struct ucd *ucd,
                                                 struct utf8_character character)
{
    uint32_t parts[UCD_MOST_PARTS];
    const size_t count = decompose(ucd, character, parts);
    struct stripped_character stripped = {
        .code = character.code,
        .is_changed = parts[0] != character.code || ucd_is_accent(parts[0]),
        .is_mark = ucd_is_accent(parts[0]) || ucd_combining_class(ucd, parts[0]) != 0,
    };
    for (size_t i = 0; i < count; i++) {
        if (ucd_is_accent(parts[i]))
            continue;
        stripped.length += (uint8_t)utf8_encode(parts[i], stripped.bytes + stripped.length);
        stripped.keeps_mark |= ucd_combining_class(ucd, parts[i]) != 0;
    }
    return stripped;
}

/* NULL for a character that is one byte long, which is never changed. */
ALWAYS_INLINE const struct stripped_character *look_up(const struct stripper *stripper,
                                                       struct utf8_character character)
{
    if (character.length == 1)
        return NULL;
    struct stripped_character *slot = &stripper->cache->characters[character.code % CACHE_SLOTS];
    if (slot->code != character.code)
        *slot = strip_character(stripper->ucd, character);
    return slot;
}

/* Unicode's canonical ordering: a stable sort by class, which no part of class 0 lets others pass.
 */
static void sort_marks(const struct ucd *ucd, uint32_t *parts, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const uint32_t part = parts[i];
        const uint8_t class = ucd_combining_class(ucd, part);
        size_t place = i;
        for (; class != 0 && place > 0 && ucd_combining_class(ucd, parts[place - 1]) > class;
             place--)
            parts[place] = parts[place - 1];
        parts[place] = part;
    }
}

/* Writes a cluster's stripped form over again, with its marks in order. */
static void rewrite_in_order(const struct ucd *ucd, struct span cluster, uint8_t *into)
{
    if (utf8_first(cluster).length == 1) {
        cluster = span_after(cluster, 1);
        into++;
    }
    uint32_t parts[(1 + ACCENTS_MOST_MARKS) * UCD_MOST_PARTS];
    size_t count = 0;
    while (cluster.length > 0) {
        const struct utf8_character character = utf8_first(cluster);
        count += decompose(ucd, character, parts + count);
        cluster = span_after(cluster, character.length);
    }
    sort_marks(ucd, parts, count);
    for (size_t i = 0; i < count; i++)
        if (!ucd_is_accent(parts[i]))
            into += utf8_encode(parts[i], into);
}

/* What became of the cluster at the start of a text. */
struct outcome {
    size_t text_length;
    size_t stripped_length;
    size_t marks_in_a_row;
    size_t mark_keepers; /* characters */
    bool is_plain;       /* one character, unchanged */
};

ALWAYS_INLINE void append(struct outcome *outcome, struct utf8_character character,
                          const struct stripped_character *stripped, uint8_t *into)
{
    memcpy(into + outcome->stripped_length, stripped->bytes, sizeof stripped->bytes);
    outcome->text_length += character.length;
    outcome->stripped_length += stripped->length;
    outcome->marks_in_a_row += stripped->is_mark;
    outcome->mark_keepers += stripped->keeps_mark;
}

/* No character below U+0300, whose first byte this is, is a mark. */
enum { LEAST_LEAD_OF_A_MARK = 0xCC };

ALWAYS_INLINE struct outcome strip_cluster(const struct stripper *stripper, struct span text,
                                           uint8_t *into)
{
    struct utf8_character character = utf8_first(text);
    const struct stripped_character *stripped = look_up(stripper, character);
    if (stripped && stripped->is_mark && stripper->marks_in_a_row == ACCENTS_MOST_MARKS) {
        memcpy(into, text.bytes, character.length);
        return (struct outcome){character.length, character.length, ACCENTS_MOST_MARKS, 0, true};
    }

    struct outcome outcome = {.is_plain = !stripped || !stripped->is_changed};
    if (stripped) {
        append(&outcome, character, stripped, into);
    } else {
        into[0] = text.bytes[0];
        outcome.text_length = outcome.stripped_length = 1;
        if (text.bytes[0] == stripper->terminator)
            return outcome;
    }
    while (outcome.text_length < text.length && outcome.marks_in_a_row < ACCENTS_MOST_MARKS &&
           text.bytes[outcome.text_length] >= LEAST_LEAD_OF_A_MARK) {
        character = utf8_first(span_after(text, outcome.text_length));
        stripped = look_up(stripper, character);
        if (!stripped || !stripped->is_mark)
            break;
        append(&outcome, character, stripped, into);
        outcome.is_plain = false;
    }
    if (outcome.mark_keepers > 1)
        rewrite_in_order(stripper->ucd, (struct span){text.bytes, outcome.text_length}, into);
    return outcome;
}

/* Whether none of the characters that start with these two bytes is a mark, or is changed. */
static bool block_is_plain(const struct ucd *ucd, uint8_t lead, uint8_t second)
{
    const struct utf8_block block = utf8_block_of(lead, second);
    for (struct utf8_character next = block.first; next.code < block.first.code + block.count;
         next.code++) {
        const struct stripped_character stripped = strip_character(ucd, next);
        if (stripped.is_changed || stripped.is_mark)
            return false;
    }
    return true;
}

/* The same, for a block that is not known to be plain. It is examined when it is first met. */
static bool proves_plain(const struct stripper *stripper, uint8_t lead, uint8_t second)
{
    struct stripper_cache *cache = stripper->cache;
    const uint64_t bit = UINT64_C(1) << second % WORD_BITS;
    if (cache->changing_blocks[lead] & bit)
        return false;
    const bool is_plain = block_is_plain(stripper->ucd, lead, 0x80 | second % WORD_BITS);
    (is_plain ? cache->plain_blocks : cache->changing_blocks)[lead] |= bit;
    return is_plain;
}

/* Where the last whole character of so many bytes starts. */
ALWAYS_INLINE size_t before_last_character(const uint8_t *bytes, size_t length)
{
    if (length > 0 && bytes[length - 1] < 0x80)
        return length - 1;
    const struct span whole = {bytes, utf8_whole_length((struct span){bytes, length})};
    return whole.length > 0 ? whole.length - utf8_last(whole).length : 0;
}

/* How much of the text's start stays as it is, short of the last character, which a mark may
 * follow.
 */
ALWAYS_INLINE size_t plain_length(const struct stripper *stripper, struct span text)
{
    const uint64_t *plain_blocks = stripper->cache->plain_blocks;
    size_t at = 0;
    while (at + sizeof(uint64_t) < text.length) {
        const uint64_t word = bits_load(text.bytes + at);
        for (uint64_t leads = word & word << 1 & UTF8_HIGH_BITS; leads; leads &= leads - 1) {
            const uint8_t *lead = text.bytes + at + bits_lowest(leads) / 8;
            if (!(plain_blocks[lead[0]] >> lead[1] % WORD_BITS & 1) &&
                !proves_plain(stripper, lead[0], lead[1]))
                return before_last_character(text.bytes, (size_t)(lead - text.bytes));
        }
        at += sizeof word;
    }
    while (at < text.length && text.bytes[at] < 0x80)
        at++;
    return before_last_character(text.bytes, at);
}

static void rewrite(struct rewriter *rewriter, const struct window *window, uint64_t goal,
                    uint8_t *into, struct edits *edits)
{
    /* A copy, which the stores to `into` cannot alias. */
    struct stripper now = *(struct stripper *)rewriter;
    struct span text = window_span(window, now.rewriter.text_offset, window->end);
    if (!window->final)
        text.length = utf8_whole_length(text);
    const size_t wanted = min_size((size_t)(goal - now.rewriter.text_offset), text.length);
    size_t taken = 0;
    size_t written = 0;
    while (taken < wanted) {
        const size_t plain = plain_length(&now, (struct span){text.bytes + taken, wanted - taken});
        if (plain > 0) {
            memcpy(into + written, text.bytes + taken, plain);
            taken += plain;
            written += plain;
            now.marks_in_a_row = 0;
        }
        const struct outcome outcome = strip_cluster(&now, span_after(text, taken), into + written);
        if (taken + outcome.text_length == text.length && !window->final &&
            text.bytes[taken] != now.terminator)
            break;
        if (!outcome.is_plain && edits) {
            const uint64_t from = now.rewriter.text_offset + taken;
            const uint64_t to = now.rewriter.rewritten_offset + written;
            edits_add(edits, (struct edit){from, from + outcome.text_length, to,
                                           to + outcome.stripped_length});
        }
        taken += outcome.text_length;
        written += outcome.stripped_length;
        now.marks_in_a_row = outcome.marks_in_a_row;
    }
    now.rewriter.text_offset += taken;
    now.rewriter.rewritten_offset += written;
    *(struct stripper *)rewriter = now;
}

static struct span rewrite_character(struct rewriter *rewriter, struct utf8_character character)
{
    const struct stripped_character *stripped = look_up((struct stripper *)rewriter, character);
    return (struct span){stripped->bytes, stripped->length};
}

const struct rewriter_kind accents_rewriter = {
    .most_growth = MOST_GROWTH,
    .most_shrinking = UTF8_MAX + 2 * ACCENTS_MOST_MARKS, /* an accent has two bytes */
    .only_strips_accents = true,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .rewrite = rewrite,
    .rewrite_character = rewrite_character,
};

struct patterns accents_strip_patterns(const struct patterns *patterns,
                                       const struct match_settings *settings)
{
    struct patterns stripped = {0};
    struct rewriter *rewriter = create(settings);
    if (!rewriter)
        memory_exhausted();
    for (size_t i = 0; i < patterns->count; i++) {
        const struct span pattern = patterns_get(patterns, i);
        const struct window whole = {pattern.bytes, 0, pattern.length, true};
        uint8_t *into = patterns_reserve(&stripped, rewriter_room(rewriter->kind, pattern.length));
        rewriter->text_offset = rewriter->rewritten_offset = 0;
        reset(rewriter);
        rewrite(rewriter, &whole, whole.end, into, NULL);
        patterns_commit(&stripped, (size_t)rewriter->rewritten_offset);
    }
    destroy(rewriter);
    return stripped;
}
