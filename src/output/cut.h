/* --max-columns: which part of a long line is shown. */
#ifndef KMPGREP_OUTPUT_CUT_H
#define KMPGREP_OUTPUT_CUT_H

#include "base/text.h"

/* Offsets in the text. */
struct cut {
    uint64_t start;
    uint64_t end;
};

/* At most `most` characters of `line`, with `match` as near their middle as the line allows. The
 * work is in proportion to `most`, however long the line. */
struct cut cut_round(struct text *text, struct cut line, struct cut match, uint64_t most);

#endif
