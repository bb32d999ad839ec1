/* A clue is one cause of missed text. It looks for that cause in a file's first and last bytes, and
 * if it is there, words the hint. */
#ifndef KMPGREP_HINT_CLUE_H
#define KMPGREP_HINT_CLUE_H

#include "hint/hint.h"

/* Work that costs far more than searching a file is done for no more files than this. */
enum { CLUE_FILES_STUDIED = 64 };

struct inquiry {
    const struct hint_settings *settings;
    bool pattern_is_non_ascii; /* some pattern is, and all are UTF-8 */
    const struct hint_file *file;
    struct span text; /* the head, and then the tail if that is text too */
};

enum certainty {
    NO_CLUE,
    LIKELY, /* the cause is there */
    PROVEN, /* and so is a pattern, in the text as the cure would read it */
};

typedef enum certainty clue(const struct inquiry *inquiry, struct hint *hint);

clue clue_wide_text, clue_foreign_text, clue_encoded_twice;
clue clue_escapes, clue_accents, clue_yen, clue_mark, clue_carriage_returns;
clue clue_overstrikes, clue_lookalikes;

/* These two need no file. Each returns whether it has worded a hint. */
bool clue_regular_expression(const struct hint_settings *settings, struct hint *hint);
bool clue_no_files(const struct hint_outcome *outcome, struct hint *hint);

/* Words the hint, and passes `certainty` on. */
enum certainty clue_say(enum certainty certainty, struct hint *hint, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Whether a pattern has a match in `text`. With a `ucd`, accents are ignored. False, too, if memory
 * is short. */
bool clue_finds_pattern(const struct hint_settings *settings, struct span text,
                        const struct ucd *ucd);

/* Whether a match could lie beyond what clue_finds_pattern sees: in the middle of the file, or
 * among the later patterns of a long list. */
bool clue_is_partial(const struct inquiry *inquiry);

/* Whether the bytes are text in some 8-bit encoding, and not an image or a program. */
bool clue_is_text(struct span bytes);

/* The control characters that text does not use: all but white space and a terminal's escape. */
static inline bool clue_is_control(uint32_t code)
{
    return code < ' ' && (code < '\t' || code > '\r') && code != '\033';
}

static inline bool clue_has_byte(struct span text, uint8_t byte)
{
    return text.length > 0 && memchr(text.bytes, byte, text.length);
}

static inline bool clue_has(struct span text, struct span part)
{
    return text.length > 0 && memmem(text.bytes, text.length, part.bytes, part.length);
}

static inline bool clue_starts_with(struct span text, struct span start)
{
    return text.length >= start.length &&
           (start.length == 0 || memcmp(text.bytes, start.bytes, start.length) == 0);
}

/* A span of a string literal, which may hold NULs. */
#define CLUE_BYTES(literal) ((struct span){(const uint8_t *)(literal), sizeof(literal) - 1})

#endif
