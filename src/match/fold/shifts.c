#include "match/fold/shifts.h"

#include <stdlib.h>
#include <string.h>

bool shifts_init(struct shifts *shifts, size_t capacity)
{
    *shifts = (struct shifts){.list = calloc(capacity, sizeof *shifts->list), .capacity = capacity};
    return shifts->list != NULL;
}

void shifts_free(struct shifts *shifts)
{
    free(shifts->list);
}

static void drop_forgotten(struct shifts *shifts)
{
    shifts->count -= shifts->first;
    memmove(shifts->list, shifts->list + shifts->first, shifts->count * sizeof *shifts->list);
    shifts->first = 0;
}

void shifts_add(struct shifts *shifts, uint64_t folded, uint64_t text_offset)
{
    if (shifts->count == shifts->capacity)
        drop_forgotten(shifts);
    shifts->list[shifts->count++] = (struct shift){folded, text_offset - folded};
}

void shifts_forget(struct shifts *shifts, uint64_t folded)
{
    while (!shifts_are_even(shifts) && shifts->list[shifts->first].folded <= folded)
        shifts->ahead = shifts->list[shifts->first++].ahead;
    if (shifts->first > shifts->count / 2)
        drop_forgotten(shifts);
}

uint64_t shifts_uneven_offset(const struct shifts *shifts, uint64_t folded)
{
    size_t low = shifts->first;
    size_t high = shifts->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (shifts->list[middle].folded <= folded)
            low = middle + 1;
        else
            high = middle;
    }
    return folded + (low > shifts->first ? shifts->list[low - 1].ahead : shifts->ahead);
}
