/* Encodings in which some bytes only change what later ones mean: ISO 2022, UTF-7, and IBM's
 * double-byte EBCDIC. iconv keeps their state, and their characters have no offsets. */
#ifndef KMPGREP_INPUT_DECODE_SHIFTING_H
#define KMPGREP_INPUT_DECODE_SHIFTING_H

#include "input/decode/converter.h"

bool shifting_is_used_by(iconv_t converter);

/* `newline` is the byte that ends a line. The conversion has no widths. */
void shifting_convert(iconv_t converter, uint8_t newline, struct conversion *conversion);

#endif
