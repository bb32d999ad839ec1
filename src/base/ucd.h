/* The Unicode Character Database, as utf8proc holds it. An open one never changes, so any thread
 * may ask it about any code up to U+10FFFF. */
#ifndef KMPGREP_BASE_UCD_H
#define KMPGREP_BASE_UCD_H

#include "base/library.h"

#include <stdint.h>

struct ucd;

/* NULL, with a cause that names utf8proc, if the build or the machine lacks it. Release with free.
 */
struct ucd *ucd_open(char failure[LIBRARY_FAILURE_MAX]);

bool ucd_is_letter_or_digit(const struct ucd *ucd, uint32_t code);
bool ucd_is_mark(const struct ucd *ucd, uint32_t code);

/* A letter, a mark or a number of any kind, or a character too new for the database. */
bool ucd_is_word_part(const struct ucd *ucd, uint32_t code);

/* Default-ignorable, as the soft hyphen and the zero-width space are. */
bool ucd_is_ignorable(const struct ucd *ucd, uint32_t code);

uint32_t ucd_upper(const struct ucd *ucd, uint32_t code);
uint32_t ucd_lower(const struct ucd *ucd, uint32_t code);

/* Marks that follow one letter are put in the order of these classes. 0 never changes places. */
uint8_t ucd_combining_class(const struct ucd *ucd, uint32_t code);

/* The combining marks that --ignore-accents drops. */
static inline bool ucd_is_accent(uint32_t code)
{
    return code >= 0x300 && code <= 0x36F;
}

/* The bytes that accents start with in UTF-8, as do a few Greek letters. */
static inline bool ucd_is_accent_lead(uint8_t byte)
{
    return byte == 0xCC || byte == 0xCD;
}

enum { UCD_MOST_PARTS = 4 };

/* Writes the full canonical decomposition, which may be `code` itself, and returns its length. */
size_t ucd_decompose(const struct ucd *ucd, uint32_t code, uint32_t parts[UCD_MOST_PARTS]);

enum { UCD_MOST_COMPATIBLE_PARTS = 18 };

/* The same for compatibility, as in the form NFKD; and that again with full case folding. */
size_t ucd_decompose_compatibly(const struct ucd *ucd, uint32_t code,
                                uint32_t parts[UCD_MOST_COMPATIBLE_PARTS]);
size_t ucd_fold_case(const struct ucd *ucd, uint32_t code,
                     uint32_t parts[UCD_MOST_COMPATIBLE_PARTS]);

#endif
