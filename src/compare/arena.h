/* Owns everything that an engine builds, keeps count of its size, and holds it under the limit.
 *
 * No call here returns a failure: an arena that cannot give what is asked jumps to `on_refusal`,
 * and so the engines read as their algorithms do, with no error paths. */
#ifndef KMPGREP_COMPARE_ARENA_H
#define KMPGREP_COMPARE_ARENA_H

#include "base/common.h"

#include <setjmp.h>

enum { ARENA_LIMIT = GIB, ARENA_REASON_MAX = 160 };

struct arena_pool {
    struct arena_item *newest;
    size_t bytes;
};

/* Starts zeroed. Its user calls setjmp on `on_refusal` before anything is asked of it. */
struct arena {
    struct arena_pool tables;
    struct arena_pool scratch;
    jmp_buf on_refusal;
    char reason[ARENA_REASON_MAX];
};

/* Zeroed room that the search needs, and zeroed room that only the preparation needs. */
void *arena_table(struct arena *arena, size_t count, size_t item_size);
void *arena_scratch(struct arena *arena, size_t count, size_t item_size);

/* Counts a table that is allocated elsewhere. */
void arena_charge(struct arena *arena, uint64_t bytes);

/* Takes over a resource, which is NULL if memory was short. Returns it. */
void *arena_adopt(struct arena *arena, void *resource, void (*release)(void *));

_Noreturn void arena_refuse(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

void arena_free_scratch(struct arena *arena);

/* Releases everything, newest first. */
void arena_free(struct arena *arena);

#endif
