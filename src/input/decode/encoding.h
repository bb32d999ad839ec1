/* An encoding that --encoding names, converted by iconv. Its nature is found by trying samples,
 * so every alias of it is treated alike. */
#ifndef KMPGREP_INPUT_DECODE_ENCODING_H
#define KMPGREP_INPUT_DECODE_ENCODING_H

#include "input/decode/unicode.h"

#include <iconv.h>

enum encoding_kind {
    ENCODING_WIDE_UNICODE, /* UTF-16 or UTF-32, which unicode_convert does faster */
    ENCODING_SINGLE_BYTE,
    ENCODING_MULTIBYTE,
    ENCODING_SHIFTING, /* some bytes only change what later ones mean; it has no offsets */
};

/* What a byte means by itself; of length 0 if that takes more bytes. */
struct encoding_byte {
    uint8_t text[UTF8_MAX];
    uint8_t length;
};

struct encoding {
    iconv_t converter;
    enum encoding_kind kind;
    struct unicode_form form; /* of ENCODING_WIDE_UNICODE */
    struct encoding_byte bytes[UINT8_MAX + 1];
};

/* False with errno set; EINVAL for an unknown name. */
bool encoding_open(struct encoding *encoding, const char *name);
void encoding_close(struct encoding *encoding);

/* For any kind but ENCODING_WIDE_UNICODE, and for ENCODING_SHIFTING only without widths. */
void encoding_convert(struct encoding *encoding, struct conversion *conversion);

/* Whether this is Shift_JIS by some name, and reads the bytes of \ and ~ as other signs. */
bool encoding_has_yen(const char *name);

#endif
