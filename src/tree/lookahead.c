#include "tree/lookahead.h"

#include <fcntl.h>
#include <stdlib.h>

enum {
    /* Enough to keep ahead of the batches that 16 threads claim at once. */
    MOST_AHEAD = 64,

    /* These keep memory small in a tree of huge directories. */
    MOST_HELD_BYTES = 4 * MIB,
    MOST_QUEUED_SIBLINGS = 4096,
};

enum listing_state { WAITING, BEING_LISTED, LISTED, LEFT_TO_THE_WALK };

struct queued_directory {
    struct queued_directory *next;
    enum listing_state state;
    struct listing listing;
    char path[];
};

/* Part of a queue. */
struct chain {
    struct queued_directory *first;
    struct queued_directory *last;
};

void lookahead_init(struct lookahead *lookahead, const struct exclusions *exclusions)
{
    *lookahead = (struct lookahead){.exclusions = exclusions,
                                    .lock = PTHREAD_MUTEX_INITIALIZER,
                                    .listed = PTHREAD_COND_INITIALIZER};
}

void lookahead_free(struct lookahead *lookahead)
{
    while (lookahead->first) {
        struct queued_directory *directory = lookahead->first;
        lookahead->first = directory->next;
        listing_free(&directory->listing);
        free(directory);
    }
    pthread_cond_destroy(&lookahead->listed);
    pthread_mutex_destroy(&lookahead->lock);
}

static struct queued_directory *new_directory(struct span parent, bool adds_slash, const char *name)
{
    const size_t name_start = parent.length + adds_slash;
    const size_t name_size = strlen(name) + 1;
    struct queued_directory *directory = calloc(1, sizeof *directory + name_start + name_size);
    if (!directory)
        return NULL;
    memcpy(directory->path, parent.bytes, parent.length);
    directory->path[parent.length] = '/';
    memcpy(directory->path + name_start, name, name_size);
    return directory;
}

static struct chain subdirectories(const struct lookahead *lookahead, struct span parent,
                                   bool adds_slash, const struct listing *listing)
{
    struct chain chain = {0};
    for (size_t i = 0, count = 0; i < listing->count && count < MOST_QUEUED_SIBLINGS; i++) {
        const struct listing_entry entry = listing_get(listing, i);
        if (entry.type != FILE_DIRECTORY ||
            exclude_applies(lookahead->exclusions, entry.name, true))
            continue;
        struct queued_directory *directory = new_directory(parent, adds_slash, entry.name);
        if (!directory)
            break;
        *(count++ ? &chain.last->next : &chain.first) = directory;
        chain.last = directory;
    }
    return chain;
}

static void insert(struct queued_directory **place, struct chain chain)
{
    if (chain.first) {
        chain.last->next = *place;
        *place = chain.first;
    }
}

void lookahead_queue(struct lookahead *lookahead, struct span prefix, const struct listing *listing)
{
    const struct chain chain = subdirectories(lookahead, prefix, false, listing);
    pthread_mutex_lock(&lookahead->lock);
    insert(&lookahead->first, chain);
    pthread_mutex_unlock(&lookahead->lock);
}

bool lookahead_take(struct lookahead *lookahead, const char *path, struct listing *listing)
{
    pthread_mutex_lock(&lookahead->lock);
    struct queued_directory *first = lookahead->first;
    bool is_listed = false;
    if (first && strcmp(first->path, path) == 0) {
        while (first->state == BEING_LISTED)
            pthread_cond_wait(&lookahead->listed, &lookahead->lock);
        is_listed = first->state == LISTED;
        *listing = first->listing;
        lookahead->held_bytes -= listing->capacity;
        lookahead->first = first->next;
        free(first);
    }
    pthread_mutex_unlock(&lookahead->lock);
    return is_listed;
}

static struct queued_directory *claim(struct lookahead *lookahead)
{
    pthread_mutex_lock(&lookahead->lock);
    struct queued_directory *due =
        lookahead->held_bytes < MOST_HELD_BYTES ? lookahead->first : NULL;
    for (size_t ahead = 1; due && due->state != WAITING; ahead++)
        due = ahead < MOST_AHEAD ? due->next : NULL;
    if (due)
        due->state = BEING_LISTED;
    pthread_mutex_unlock(&lookahead->lock);
    return due;
}

bool lookahead_advance(struct lookahead *lookahead)
{
    struct queued_directory *directory = claim(lookahead);
    if (!directory)
        return false;
    struct listing *listing = &directory->listing;
    const bool is_whole = listing_read(listing, directory->path, O_NOFOLLOW) == 0;
    if (!is_whole)
        listing_free(listing);
    const struct chain chain =
        subdirectories(lookahead, span_of_string(directory->path), true, listing);

    pthread_mutex_lock(&lookahead->lock);
    directory->state = is_whole ? LISTED : LEFT_TO_THE_WALK;
    lookahead->held_bytes += listing->capacity;
    insert(&directory->next, chain);
    pthread_cond_signal(&lookahead->listed);
    pthread_mutex_unlock(&lookahead->lock);
    return true;
}
