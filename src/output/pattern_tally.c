#include "output/pattern_tally.h"

#include <stdlib.h>

bool pattern_tally_init(struct pattern_tally *tally, size_t patterns)
{
    *tally = (struct pattern_tally){.counts = calloc(patterns + 1, sizeof *tally->counts),
                                    .counted = calloc(patterns + 1, sizeof *tally->counted)};
    return tally->counts && tally->counted;
}

void pattern_tally_free(struct pattern_tally *tally)
{
    free(tally->counts);
    free(tally->counted);
}

void pattern_tally_empty(struct pattern_tally *tally, uint64_t *sums)
{
    while (tally->counted_count > 0) {
        const uint32_t pattern = tally->counted[--tally->counted_count];
        if (sums)
            sums[pattern] += tally->counts[pattern];
        tally->counts[pattern] = 0;
    }
}
