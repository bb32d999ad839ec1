#include "match/skip/frequency.h"

#include "base/common.h"

/* In parts per 10,000, for a blend of English prose, source code and logs. */
static unsigned usual_share(uint8_t byte)
{
    static const uint16_t letters[26] = {430, 85,  190, 210, 650, 125, 105, 200, 400,
                                         10,  40,  225, 145, 380, 400, 140, 10,  360,
                                         360, 480, 165, 60,  80,  25,  85,  10};
    if (byte >= 'a' && byte <= 'z')
        return letters[byte - 'a'];
    if (byte >= 'A' && byte <= 'Z')
        return letters[byte - 'A'] / 12U + 2;
    if (byte >= '0' && byte <= '9')
        return byte <= '2' ? 130 : 60;
    if (byte == ' ')
        return 1300;
    if (byte != 0 && strchr("\n\t.,-_/:\"", byte))
        return 90;
    if (byte >= 0xC2 && byte <= 0xEF) /* a script's characters share a few lead bytes */
        return 15;
    return byte > ' ' && byte < 0x7F ? 15 : 2;
}

void frequencies_guess(struct frequencies *frequencies, struct span pattern_bytes)
{
    enum { WEIGHT_OF_USUAL = 100, MOST_SAMPLED = MIB };
    const size_t sampled = min_size(pattern_bytes.length, MOST_SAMPLED);
    uint32_t counts[256] = {0};
    for (size_t i = 0; i < sampled; i++)
        counts[pattern_bytes.bytes[i]]++;
    for (size_t byte = 0; byte < 256; byte++) {
        const float usual = (float)(usual_share((uint8_t)byte) * WEIGHT_OF_USUAL) / 10000;
        frequencies->of[byte] = (usual + (float)counts[byte]) / (float)(WEIGHT_OF_USUAL + sampled);
    }
}
