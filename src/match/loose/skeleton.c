/* The text is read as tokens: a character, an escape sequence, or a character that is overstruck.
 * A letter is a unit by itself, and the other tokens are gathered into gaps, a line at a time.
 * Every rule has a limit on its length, so a search can start anywhere. */
#include "match/loose/skeleton.h"

#include "base/ascii.h"
#include "base/diag.h"
#include "match/loose/characters.h"
#include "match/rewrite/accents.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { BELL = 0x07, ESCAPE = 0x1B, DELETE = 0x7F };
enum { LONGEST_ESCAPE = 256, CACHE_SLOTS = 4096 };

struct cached_form {
    uint32_t key; /* 0 in an empty slot */
    struct skeleton_form form;
};

/* The text since the last letter or, where lines are kept, since the last terminator. */
struct gap {
    size_t length; /* no longer counted once it is too long */
    bool needs_no_blank;
    bool line_is_empty; /* there is only white space since a terminator */
    bool has_empty_line;
};

struct skeleton {
    struct rewriter rewriter;
    uint8_t terminator;
    bool keeps_lines;
    bool warns;
    struct gap gap;
    struct cached_form *cache; /* NULL for a pattern */
    struct skeleton_form uncached;
};

static void reset(struct rewriter *rewriter)
{
    ((struct skeleton *)rewriter)->gap = (struct gap){.needs_no_blank = true};
}

static struct skeleton skeleton_for(const struct match_settings *settings)
{
    struct skeleton skeleton = {.rewriter.kind = &skeleton_rewriter,
                                .terminator = settings->terminator,
                                .keeps_lines = settings->keeps_lines,
                                .warns = settings->warns_without_library};
    reset(&skeleton.rewriter);
    return skeleton;
}

static struct rewriter *create(const struct match_settings *settings)
{
    struct skeleton *skeleton = malloc(sizeof *skeleton);
    struct cached_form *cache = calloc(CACHE_SLOTS, sizeof *cache);
    if (!skeleton || !cache) {
        free(skeleton);
        free(cache);
        return NULL;
    }
    *skeleton = skeleton_for(settings);
    skeleton->cache = cache;
    return &skeleton->rewriter;
}

static void destroy(struct rewriter *rewriter)
{
    free(((struct skeleton *)rewriter)->cache);
    free(rewriter);
}

static struct skeleton_form work_out_form(const struct skeleton *skeleton,
                                          struct utf8_character character)
{
    static atomic_flag has_warned = ATOMIC_FLAG_INIT;
    const char *missing = skeleton->warns && character.valid ? skeleton_missing_library() : NULL;
    if (missing && !atomic_flag_test_and_set(&has_warned))
        diag_report(NULL, "--loose: characters beyond ASCII are compared exactly: %s", missing);
    return skeleton_form_of(character);
}

ALWAYS_INLINE const struct skeleton_form *look_up(struct skeleton *skeleton,
                                                  struct utf8_character character)
{
    if (!skeleton->cache) {
        skeleton->uncached = work_out_form(skeleton, character);
        return &skeleton->uncached;
    }
    /* Stray bytes take the keys of ASCII, which is never looked up. */
    const uint32_t key = character.valid ? character.code + 1 : character.code - DELETE;
    struct cached_form *slot = &skeleton->cache[key % CACHE_SLOTS];
    if (slot->key != key)
        *slot = (struct cached_form){key, work_out_form(skeleton, character)};
    return &slot->form;
}

static struct span rewrite_character(struct rewriter *rewriter, struct utf8_character character)
{
    const struct skeleton_form *form = look_up((struct skeleton *)rewriter, character);
    return (struct span){form->bytes, form->length};
}

enum token_kind { LETTER, SEPARATOR, WHITE_SPACE, INVISIBLE, LINE_END, CUT_OFF };

struct token {
    enum token_kind kind;
    size_t length;
    const struct skeleton_form *form; /* of a letter beyond ASCII */
};

static const struct token cut_off = {CUT_OFF, 0, NULL};

static struct token invisible(size_t length)
{
    return (struct token){INVISIBLE, length, NULL};
}

static bool is_between(uint8_t byte, uint8_t least, uint8_t greatest)
{
    return byte >= least && byte <= greatest;
}

/* The grammar is that of ECMA-48, as for --strip-ansi. But a sequence that is unfinished or too
 * long loses only its ESC, since in binary data that byte is followed by anything. */
static struct token read_escape(struct span text, bool is_final)
{
    const size_t limit = min_size(text.length, LONGEST_ESCAPE);
    const uint8_t opening = limit > 1 ? text.bytes[1] : 0;
    const bool is_command = opening != 0 && strchr("]PX^_k!", opening);
    size_t at = is_command || opening == '[' ? 2 : 1;
    const uint8_t last_inner = is_command ? UINT8_MAX : opening == '[' ? '?' : '/';
    while (at < limit && is_between(text.bytes[at], ' ', last_inner))
        at++;
    if (at >= limit)
        return limit < LONGEST_ESCAPE && !is_final ? cut_off : invisible(1);

    /* The ESC \ that closes a command is a sequence by itself. */
    const uint8_t last = text.bytes[at];
    if (is_command)
        return invisible(last == BELL ? at + 1 : last == ESCAPE ? at : 1);
    return invisible(is_between(last, ' ', '~') ? at + 1 : 1);
}

ALWAYS_INLINE enum token_kind kind_of_ascii(uint8_t byte)
{
    if (ascii_is_alnum(byte))
        return LETTER;
    if (byte == ' ' || is_between(byte, '\t', '\r'))
        return WHITE_SPACE;
    return byte < ' ' || byte == DELETE ? INVISIBLE : SEPARATOR;
}

/* Adds to a letter the accents that follow it, so that a match never ends between them. */
static struct token with_accents(struct token letter, struct span text, bool is_final)
{
    for (size_t count = 0; count < ACCENTS_MOST_MARKS; count++) {
        if (letter.length == text.length)
            return is_final ? letter : cut_off;
        const struct utf8_character next = utf8_first(span_after(text, letter.length));
        if (!next.valid || !ucd_is_accent(next.code))
            break;
        letter.length += next.length;
    }
    return letter;
}

/* A backspace lets the next character replace the one before it, unless that only underlines. */
static struct token before_backspace(struct token token, struct span text, bool is_final)
{
    if (token.length + 1 == text.length)
        return is_final ? token : cut_off;
    const uint8_t over = text.bytes[token.length + 1];
    return over >= ' ' && over != DELETE && over != '_' ? invisible(token.length + 1) : token;
}

/* `text` is not empty, and does not end inside a character unless it is final. */
ALWAYS_INLINE struct token read_token(struct skeleton *skeleton, struct span text, bool is_final)
{
    const uint8_t first = text.bytes[0];
    if (first == skeleton->terminator)
        return (struct token){LINE_END, 1, NULL};
    if (first == ESCAPE)
        return read_escape(text, is_final);

    struct token token = {kind_of_ascii(first), 1, NULL};
    if (first > DELETE) {
        const struct utf8_character character = utf8_first(text);
        const struct skeleton_form *form = look_up(skeleton, character);
        token = (struct token){LETTER, character.length, form};
        if (form->length == 0 || form->bytes[0] == ' ')
            token.kind = form->length == 0 ? INVISIBLE : SEPARATOR;
    }
    if (token.length == text.length)
        return is_final ? token : cut_off;

    const uint8_t next = text.bytes[token.length];
    if (token.kind == INVISIBLE)
        return first == '\b' && next == '_' ? invisible(2) : token;
    if (next == '\b')
        return before_backspace(token, text, is_final);
    if (token.kind == LETTER && ucd_is_accent_lead(next))
        return with_accents(token, text, is_final);
    return token;
}

/* How much text a unit took, which is none if it was cut off, and how much was written for it. */
struct unit {
    size_t taken;
    size_t written;
};

/* The part of a gap that lies in one line, or as much of it as is needed to make it too long. */
struct gap_part {
    size_t length;
    bool has_separator;   /* white space too */
    bool has_punctuation; /* a separator that is not white space */
    enum token_kind ending;
};

ALWAYS_INLINE struct gap_part read_gap(struct skeleton *skeleton, struct token token,
                                       struct span text, bool is_final)
{
    struct gap_part part = {0};
    for (; token.kind != LETTER && token.kind != CUT_OFF;
         token = read_token(skeleton, span_after(text, part.length), is_final)) {
        part.length += token.length;
        part.has_separator |= token.kind != INVISIBLE;
        part.has_punctuation |= token.kind == SEPARATOR;
        if (token.kind == LINE_END || part.length > SKELETON_LONGEST_GAP)
            break;
        if (part.length == text.length) {
            token.kind = is_final ? token.kind : CUT_OFF;
            break;
        }
    }
    part.ending = token.kind;
    return part;
}

ALWAYS_INLINE struct unit write_gap(struct skeleton *skeleton, struct gap_part part, uint8_t *into)
{
    if (part.ending == CUT_OFF)
        return (struct unit){0, 0};
    struct gap *gap = &skeleton->gap;
    const bool ends_line = part.ending == LINE_END;
    size_t written = 0;
    const bool was_long = gap->length > SKELETON_LONGEST_GAP;
    gap->length += was_long ? 0 : part.length;
    const bool is_at_line_end = skeleton->keeps_lines && part.ending != LETTER;
    if (gap->length > SKELETON_LONGEST_GAP) {
        if (!was_long)
            into[written++] = SKELETON_LONG_GAP;
    } else if (ends_line && gap->line_is_empty && !part.has_punctuation && !gap->has_empty_line) {
        into[written++] = skeleton->terminator;
        gap->has_empty_line = true;
    } else if (part.has_separator && !gap->needs_no_blank && !is_at_line_end) {
        into[written++] = ' ';
        gap->needs_no_blank = true;
    }
    gap->line_is_empty = ends_line;
    if (ends_line && skeleton->keeps_lines) {
        into[written++] = skeleton->terminator;
        reset(&skeleton->rewriter);
    }
    return (struct unit){part.length, written};
}

ALWAYS_INLINE struct unit write_letter(struct skeleton *skeleton, struct token letter,
                                       uint8_t first, uint8_t *into)
{
    skeleton->gap = (struct gap){0};
    if (!letter.form) {
        into[0] = first | 0x20;
        return (struct unit){letter.length, 1};
    }
    memcpy(into, letter.form->bytes, sizeof letter.form->bytes);
    return (struct unit){letter.length, letter.form->length};
}

/* The skeleton of each printable ASCII byte, and 0 for the bytes that need a closer look. */
#define PLAIN_FORM(b)                                                                              \
    ((b) < ' ' || (b) >= DELETE                                                   ? 0              \
     : ((b) >= '0' && (b) <= '9') || (((b) | 0x20) >= 'a' && ((b) | 0x20) <= 'z') ? (b) | 0x20     \
                                                                                  : ' ')
#define PLAIN_FORMS_4(b)                                                                           \
    PLAIN_FORM(b), PLAIN_FORM((b) + 1), PLAIN_FORM((b) + 2), PLAIN_FORM((b) + 3)
#define PLAIN_FORMS_16(b)                                                                          \
    PLAIN_FORMS_4(b), PLAIN_FORMS_4((b) + 4), PLAIN_FORMS_4((b) + 8), PLAIN_FORMS_4((b) + 12)
static const uint8_t plain_forms[256] = {
    [0x20] = PLAIN_FORMS_16(0x20), PLAIN_FORMS_16(0x30), PLAIN_FORMS_16(0x40),
    PLAIN_FORMS_16(0x50),          PLAIN_FORMS_16(0x60), PLAIN_FORMS_16(0x70),
};

/* The usual case, which needs no edits: ASCII words with one separator between them. `text` follows
 * a letter. Returns how much was copied, which ends with a letter and is never all of it. */
ALWAYS_INLINE size_t copy_plain_words(struct span text, uint8_t *restrict into)
{
    size_t at = 0;
    for (uint8_t form = text.length > 0 ? plain_forms[text.bytes[0]] : 0;
         form != 0 && at + 1 < text.length; at++) {
        const uint8_t next = plain_forms[text.bytes[at + 1]];
        if (next == 0 || (form | next) == ' ')
            break;
        into[at] = form;
        form = next;
    }
    return at - (at > 0 && into[at - 1] == ' ');
}

/* The progress of one call of `rewrite`. */
struct cursor {
    const uint8_t *text;
    const uint8_t *goal;
    uint8_t *into;
    uint64_t text_offset;
    uint64_t rewritten_offset;
    struct edits *edits;
};

ALWAYS_INLINE struct span text_to_goal(const struct cursor *cursor)
{
    return (struct span){cursor->text, (size_t)(cursor->goal - cursor->text)};
}

ALWAYS_INLINE void advance(struct cursor *cursor, struct unit unit, bool is_edit)
{
    const struct edit edit = {cursor->text_offset, cursor->text_offset + unit.taken,
                              cursor->rewritten_offset, cursor->rewritten_offset + unit.written};
    if (is_edit && cursor->edits)
        edits_add(cursor->edits, edit);
    cursor->text += unit.taken;
    cursor->into += unit.written;
    cursor->text_offset = edit.text_end;
    cursor->rewritten_offset = edit.rewritten_end;
}

/* The usual case in alphabets such as Cyrillic: letters of two bytes, and single spaces. */
ALWAYS_INLINE void copy_two_byte_words(struct skeleton *skeleton, struct cursor *cursor)
{
    while (cursor->goal - cursor->text > 3) {
        const size_t blank = *cursor->text == ' ';
        const uint8_t *letter = cursor->text + blank;
        if (!is_between(letter[0], 0xC2, 0xDF) || !utf8_is_continuation(letter[1]) ||
            letter[2] == '\b' || ucd_is_accent_lead(letter[2]))
            return;
        const struct skeleton_form *form = look_up(skeleton, utf8_first((struct span){letter, 2}));
        if (!form->is_one_letter)
            return;
        *cursor->into = ' ';
        advance(cursor, (struct unit){blank, blank}, false);
        memcpy(cursor->into, form->bytes, UTF8_MAX);
        advance(cursor, (struct unit){2, form->length}, form->length != 2);
    }
}

/* Such a unit needs no edit if it keeps its length. */
ALWAYS_INLINE bool is_one_character(struct token token, struct unit unit)
{
    return unit.taken == 1 || (token.kind == LETTER && token.form && token.form->is_one_letter);
}

static void rewrite(struct rewriter *rewriter, const struct window *window, uint64_t goal,
                    uint8_t *into, struct edits *edits)
{
    struct skeleton *skeleton = (struct skeleton *)rewriter;
    const bool is_final = window->final;
    struct span text = window_span(window, rewriter->text_offset, window->end);
    if (!is_final)
        text.length = utf8_whole_length(text);
    const size_t wanted = min_size((size_t)(goal - rewriter->text_offset), text.length);
    struct cursor cursor = {.text = text.bytes,
                            .goal = text.bytes + wanted,
                            .into = into,
                            .text_offset = rewriter->text_offset,
                            .rewritten_offset = rewriter->rewritten_offset,
                            .edits = edits};
    while (cursor.text < cursor.goal) {
        const struct span rest = span_after(text, (size_t)(cursor.text - text.bytes));
        const struct token token = read_token(skeleton, rest, is_final);
        const struct unit unit =
            token.kind == LETTER
                ? write_letter(skeleton, token, rest.bytes[0], cursor.into)
                : write_gap(skeleton, read_gap(skeleton, token, rest, is_final), cursor.into);
        if (unit.taken == 0)
            break;
        advance(&cursor, unit, unit.taken != unit.written || !is_one_character(token, unit));
        if (token.kind != LETTER || cursor.text >= cursor.goal)
            continue;
        if (token.length == 2)
            copy_two_byte_words(skeleton, &cursor);
        const size_t plain = copy_plain_words(text_to_goal(&cursor), cursor.into);
        advance(&cursor, (struct unit){plain, plain}, false);
    }
    rewriter->text_offset = cursor.text_offset;
    rewriter->rewritten_offset = cursor.rewritten_offset;
}

const struct rewriter_kind skeleton_rewriter = {
    .most_growth = SKELETON_MOST_GROWTH,
    .most_shrinking = UTF8_MAX + 2 * ACCENTS_MOST_MARKS + SKELETON_LONGEST_GAP,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .rewrite = rewrite,
    .rewrite_character = rewrite_character,
};

size_t skeleton_of_pattern(struct span pattern, const struct match_settings *settings,
                           uint8_t *into)
{
    struct skeleton skeleton = skeleton_for(settings);
    const struct window whole = {pattern.bytes, 0, pattern.length, true};
    rewrite(&skeleton.rewriter, &whole, whole.end, into, NULL);

    size_t length = 0;
    for (size_t i = 0; i < skeleton.rewriter.rewritten_offset; i++) {
        const uint8_t byte = into[i] == SKELETON_LONG_GAP ? ' ' : into[i];
        const bool follows_word = length > 0 && skeleton_is_word_byte(into[length - 1]);
        if (byte == ' ' ? follows_word : length > 0 || skeleton_is_word_byte(byte))
            into[length++] = byte;
    }
    while (length > 0 && !skeleton_is_word_byte(into[length - 1]))
        length--;
    return length;
}
