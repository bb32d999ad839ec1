/* The six ways in which textbooks write KMP's table, all read off the two that the matcher's own
 * code builds. */
#ifndef KMPGREP_COMPARE_TEXTBOOK_H
#define KMPGREP_COMPARE_TEXTBOOK_H

#include "base/span.h"

enum textbook_table {
    TEXTBOOK_BORDER,
    TEXTBOOK_BORDER_INDEX,
    TEXTBOOK_NEXT,
    TEXTBOOK_NEXTVAL,
    TEXTBOOK_F,
    TEXTBOOK_KNUTH_NEXT,
    TEXTBOOK_TABLE_COUNT,
};

struct textbook {
    struct span pattern;
    int32_t *next;
    int32_t *nextval;
    size_t resume; /* the state after a full match */
    size_t period;
};

/* `pattern` is not empty. */
struct textbook textbook_build(struct span pattern);
void textbook_free(struct textbook *book);

const char *textbook_name(enum textbook_table table);
int32_t textbook_entry(const struct textbook *book, enum textbook_table table, size_t j);

#endif
