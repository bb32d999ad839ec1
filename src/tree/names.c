#include "tree/names.h"

#include "base/common.h"

#include <stdlib.h>
#include <string.h>

bool names_add(struct names *names, const char *name, size_t length, enum file_type type)
{
    const size_t needed = names->length + 1 + length + 1;
    if (needed > names->capacity) {
        const size_t capacity = max_size(2 * needed, KIB);
        char *records = needed <= INT32_MAX ? realloc(names->records, capacity) : NULL;
        if (!records)
            return false;
        names->records = records;
        names->capacity = capacity;
    }
    char *record = names->records + names->length;
    record[0] = (char)type;
    memcpy(record + 1, name, length);
    record[1 + length] = '\0';
    names->length = needed;
    names->longest = max_size(names->longest, length);
    names->count++;
    return true;
}

static int compare(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool names_sort(struct names *names)
{
    if (names->count == 0)
        return true;
    names->sorted = calloc(names->count, sizeof *names->sorted);
    if (!names->sorted)
        return false;
    bool is_in_order = true; /* as git's index is */
    for (size_t i = 0, at = 1; i < names->count; i++, at += strlen(names->records + at) + 2) {
        names->sorted[i] = names->records + at;
        is_in_order =
            is_in_order && (i == 0 || strcmp(names->sorted[i - 1], names->sorted[i]) <= 0);
    }
    if (!is_in_order)
        qsort(names->sorted, names->count, sizeof *names->sorted, compare);
    return true;
}

bool names_has(const struct names *names, const char *name)
{
    return names->count > 0 && bsearch(&name, names->sorted, names->count, sizeof name, compare);
}

void names_free(struct names *names)
{
    free(names->records);
    free(names->sorted);
    *names = (struct names){0};
}
