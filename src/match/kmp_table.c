/* A border of a string is a shorter string that both starts and ends it: "ab" is one of "abcab".
 * A border less its last byte is a border of the string less its last byte. So each entry of the
 * table comes from those before it, by the search itself with the pattern as its own text. */
#include "match/kmp_table.h"

void kmp_table_next(struct span pattern, int32_t *next)
{
    int32_t border = next[0] = -1;
    for (size_t j = 0; j < pattern.length; j++) {
        while (border >= 0 && pattern.bytes[border] != pattern.bytes[j])
            border = next[border];
        next[j + 1] = ++border;
    }
}

void kmp_table_nextval(struct span pattern, int32_t *nextval)
{
    kmp_table_next(pattern, nextval);
    for (size_t j = 1; j < pattern.length; j++) {
        const int32_t border = nextval[j];
        if (pattern.bytes[border] == pattern.bytes[j])
            nextval[j] = nextval[border];
    }
}
