/* The first five bytes choose how the rest arrives and is read. */
#include "../unit/stripping.h"

enum { CHOICES = 5 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < CHOICES)
        return 0;
    const struct stripping plan = {.head = data[0],
                                   .piece = data[1] + 1U,
                                   .capacity = data[2] + 1U,
                                   .held = data[3] % 32,
                                   .terminator = data[4] & 1 ? '\0' : '\n',
                                   .fails = data[4] & 2};
    if (check_stripping((struct span){data + CHOICES, size - CHOICES}, &plan))
        abort();
    return 0;
}
