#include "match/skip/runs.h"

#include "match/skip/nibbles.h"

void runs_build(struct runs *runs, const bool alphabet[256], size_t length)
{
    *runs = (struct runs){.length = length, .alphabet = nibbles_of_class(alphabet)};
    for (size_t byte = 0; byte < 256; byte++) {
        uint16_t *next = runs->set_bits[byte];
        for (uint64_t bits = byte; bits; bits &= bits - 1)
            *next++ = (uint16_t)bits_lowest(bits);
    }
}
