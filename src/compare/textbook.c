#include "compare/textbook.h"

#include "base/memory.h"
#include "match/kmp_table.h"

#include <stdlib.h>

/* Entry j is next[j + ahead] + plus, or the same of nextval. */
static const struct convention {
    const char *name;
    size_t ahead;
    int32_t plus;
    bool of_nextval;
} conventions[TEXTBOOK_TABLE_COUNT] = {
    [TEXTBOOK_BORDER] = {"border", .ahead = 1},
    [TEXTBOOK_BORDER_INDEX] = {"border_index", .ahead = 1, .plus = -1},
    [TEXTBOOK_NEXT] = {"next", .plus = 0},
    [TEXTBOOK_NEXTVAL] = {"nextval", .of_nextval = true},
    [TEXTBOOK_F] = {"f", .plus = 1},
    [TEXTBOOK_KNUTH_NEXT] = {"knuth_next", .plus = 1, .of_nextval = true},
};

struct textbook textbook_build(struct span pattern)
{
    struct textbook book = {.pattern = pattern};
    book.next = memory_allocate(pattern.length + 1, sizeof *book.next);
    book.nextval = memory_allocate(pattern.length + 1, sizeof *book.nextval);
    kmp_table_next(pattern, book.next);
    kmp_table_nextval(pattern, book.nextval);
    book.resume = (size_t)book.nextval[pattern.length];
    book.period = pattern.length - book.resume;
    return book;
}

void textbook_free(struct textbook *book)
{
    free(book->next);
    free(book->nextval);
}

const char *textbook_name(enum textbook_table table)
{
    return conventions[table].name;
}

int32_t textbook_entry(const struct textbook *book, enum textbook_table table, size_t j)
{
    const struct convention *convention = &conventions[table];
    const int32_t *source = convention->of_nextval ? book->nextval : book->next;
    return source[j + convention->ahead] + convention->plus;
}
