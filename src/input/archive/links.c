/* A tar does not say that a file has a second name until that name comes, when the file has long
 * gone by. Keeping every file is out of the question, and so is reading the archive again for each
 * link. But in most files nothing is found, and an empty file can stand in for any of those. So
 * only the others are kept, for as long as there is room. */
#include "input/archive/links.h"

#include <stdlib.h>

enum { MOST_OF_ONE = 2 * MIB, MOST_OF_ALL = 8 * MIB, ROOM_FOR_NAMES = MIB, BUCKETS = 1024 };

struct kept {
    struct kept *next; /* in its bucket */
    const char *name;  /* it follows the bytes */
    bool is_whole;     /* otherwise only the name could be kept */
    size_t size;
    uint8_t bytes[];
};

struct links {
    struct source source; /* of the member that is watched */
    struct source *watched;
    enum source_status status;
    uint64_t passed;
    uint8_t *copy; /* of the first MOST_OF_ONE bytes that passed */

    struct kept *buckets[BUCKETS];
    size_t room;
    bool has_lost_a_name; /* so a member that is not kept may not have been blank */
};

static struct source_result read_watched(struct source *source, uint8_t *into, size_t capacity,
                                         enum source_patience patience)
{
    struct links *self = (struct links *)source;
    const struct source_result result = source_read(self->watched, into, capacity, patience);
    if (result.status == SOURCE_FAILED)
        source_fail(source, "%s", self->watched->failure);
    if (self->passed + result.length <= MOST_OF_ONE)
        memmove(self->copy + self->passed, into, result.length);
    self->passed += result.length;
    self->status = result.status;
    return result;
}

struct links *links_new(void)
{
    static const struct source_methods methods = {.read = read_watched, .close = source_leave_open};
    struct links *self = calloc(1, sizeof *self);
    uint8_t *copy = self ? malloc(MOST_OF_ONE + 1) : NULL;
    if (!copy) {
        free(self);
        return NULL;
    }
    self->source.methods = &methods;
    self->copy = copy;
    self->room = MOST_OF_ALL;
    return self;
}

void links_free(struct links *links)
{
    if (!links)
        return;
    for (size_t i = 0; i < BUCKETS; i++) {
        for (struct kept *kept = links->buckets[i], *next; kept; kept = next) {
            next = kept->next;
            free(kept);
        }
    }
    free(links->copy);
    free(links);
}

struct source *links_watch(struct links *links, struct source *bytes)
{
    links->watched = bytes;
    links->status = SOURCE_OK;
    links->passed = 0;
    return &links->source;
}

static size_t bucket_of(const char *name)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (; *name; name++)
        hash = (hash ^ (uint8_t)*name) * 16777619U;
    return hash % BUCKETS;
}

/* A tar may hold several versions of a file, and a link is to the latest. */
static void forget(struct links *self, const char *name)
{
    struct kept **place = &self->buckets[bucket_of(name)];
    while (*place && strcmp((*place)->name, name) != 0)
        place = &(*place)->next;
    struct kept *old = *place;
    if (old)
        *place = old->next;
    free(old);
}

/* A search may stop before the member's end, as under -l. */
static bool finish_copy(struct links *self)
{
    while (self->status == SOURCE_OK && self->passed <= MOST_OF_ONE)
        read_watched(&self->source, self->copy + self->passed,
                     MOST_OF_ONE + 1 - (size_t)self->passed, SOURCE_WAIT);
    return self->status == SOURCE_END && self->passed <= MOST_OF_ONE;
}

bool links_settle(struct links *links, const char *name, bool is_blank)
{
    forget(links, name);
    if (is_blank)
        return true;
    const size_t name_cost = sizeof(struct kept) + strlen(name) + 1;
    const bool is_whole =
        finish_copy(links) && name_cost + links->passed + ROOM_FOR_NAMES <= links->room;
    const size_t size = is_whole ? (size_t)links->passed : 0;
    const bool fits = name_cost + size <= links->room;
    struct kept *kept = fits ? malloc(name_cost + size) : NULL;
    if (!kept) {
        links->has_lost_a_name = true;
        return !fits;
    }
    struct kept **bucket = &links->buckets[bucket_of(name)];
    kept->next = *bucket;
    kept->name = memcpy(kept->bytes + size, name, strlen(name) + 1);
    kept->is_whole = is_whole;
    kept->size = size;
    memcpy(kept->bytes, links->copy, size);
    *bucket = kept;
    links->room -= name_cost + size;
    return true;
}

bool links_find(const struct links *links, const char *name, struct region *bytes)
{
    const struct kept *kept = links->buckets[bucket_of(name)];
    while (kept && strcmp(kept->name, name) != 0)
        kept = kept->next;
    *bytes =
        (struct region){.memory = kept ? kept->bytes : links->copy, .size = kept ? kept->size : 0};
    return kept ? kept->is_whole : !links->has_lost_a_name;
}
