/* Every built-in format has a clock, 14:00:05. Two colons three bytes apart are rare in other text,
 * and sixteen places can be tested for them at once. */
#ifndef KMPGREP_TIME_CLOCK_SCAN_H
#define KMPGREP_TIME_CLOCK_SCAN_H

#include "base/span.h"

enum { CLOCK_LENGTH = sizeof "14:00:05" - 1, CLOCK_FIRST_COLON = 2, CLOCK_SECOND_COLON = 5 };

/* The compiler makes these of whatever vectors every CPU of the target has. */
typedef uint8_t sixteen_bytes __attribute__((vector_size(16)));
typedef uint64_t two_words __attribute__((vector_size(16)));

ALWAYS_INLINE sixteen_bytes sixteen_bytes_at(const uint8_t *bytes)
{
    sixteen_bytes vector;
    memcpy(&vector, bytes, sizeof vector);
    return vector;
}

/* The first of the sixteen places from `bytes` on that has a clock's colons, or 16. */
ALWAYS_INLINE size_t clock_among_sixteen(const uint8_t *bytes)
{
    const two_words found = (two_words)((sixteen_bytes_at(bytes + CLOCK_FIRST_COLON) == ':') &
                                        (sixteen_bytes_at(bytes + CLOCK_SECOND_COLON) == ':'));
    if (!(found[0] | found[1]))
        return 16;
    return found[0] ? bits_lowest(bits_little_endian(found[0])) / 8
                    : bits_lowest(bits_little_endian(found[1])) / 8 + 8;
}

/* The first place from `start` on that has a clock's colons; the line's length if none has. */
ALWAYS_INLINE size_t clock_next(struct span line, size_t start)
{
    for (; start + CLOCK_SECOND_COLON + 16 <= line.length; start += 16) {
        const size_t index = clock_among_sixteen(line.bytes + start);
        if (index < 16)
            return start + index;
    }
    /* Most often the last sixteen places of the line settle the rest. */
    if (line.length >= CLOCK_SECOND_COLON + 16 &&
        clock_among_sixteen(line.bytes + line.length - CLOCK_SECOND_COLON - 16) == 16)
        return line.length;
    for (; start + CLOCK_SECOND_COLON < line.length; start++) {
        if (line.bytes[start + CLOCK_FIRST_COLON] == ':' &&
            line.bytes[start + CLOCK_SECOND_COLON] == ':')
            return start;
    }
    return line.length;
}

#endif
