#include "input/listing.h"

#include "base/common.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static enum file_type type_of(const struct dirent *entry)
{
#ifdef DT_UNKNOWN
    switch (entry->d_type) {
    case DT_REG:
        return FILE_REGULAR;
    case DT_DIR:
        return FILE_DIRECTORY;
    case DT_LNK:
        return FILE_LINK;
    case DT_BLK:
    case DT_CHR:
    case DT_FIFO:
    case DT_SOCK:
        return FILE_DEVICE;
    default:
        break;
    }
#endif
    (void)entry;
    return FILE_UNKNOWN;
}

static bool append(struct listing *listing, const struct dirent *entry)
{
    const size_t name_size = strlen(entry->d_name) + 1;
    const size_t length = listing->length + 1 + name_size;
    if (length > listing->capacity) {
        const size_t capacity = max_size(2 * length, KIB);
        char *records = length <= INT32_MAX ? realloc(listing->records, capacity) : NULL;
        if (!records)
            return false;
        listing->records = records;
        listing->capacity = capacity;
    }
    listing->records[listing->length] = (char)type_of(entry);
    memcpy(listing->records + listing->length + 1, entry->d_name, name_size);
    listing->length = length;
    listing->count++;
    return true;
}

static int append_all(struct listing *listing, DIR *directory)
{
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(directory);
        if (!entry)
            return errno;
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        if (!append(listing, entry))
            return ENOMEM;
    }
}

static bool precedes(const struct listing *listing, uint32_t a, uint32_t b)
{
    return strcmp(listing->records + a, listing->records + b) < 0;
}

static void sift_down(struct listing *listing, size_t hole, uint32_t name)
{
    uint32_t *heap = listing->heap;
    for (size_t child = 2 * hole + 1; child < listing->count; child = 2 * hole + 1) {
        if (child + 1 < listing->count && precedes(listing, heap[child + 1], heap[child]))
            child++;
        if (!precedes(listing, heap[child], name))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = name;
}

/* A heap needs no scratch space, and spreads the sorting over the search of the files. */
static bool build_heap(struct listing *listing)
{
    listing->heap = malloc(listing->count * sizeof *listing->heap);
    if (!listing->heap)
        return false;
    size_t name = 1;
    for (size_t i = listing->count; i-- > 0; name += strlen(listing->records + name) + 2)
        sift_down(listing, i, (uint32_t)name);
    return true;
}

int listing_read(struct listing *listing, int descriptor)
{
    *listing = (struct listing){0};
    DIR *directory = fdopendir(descriptor);
    const int error = directory ? append_all(listing, directory) : errno;
    if (directory)
        closedir(directory);
    else
        close(descriptor);

    if (listing->count > 0 && !build_heap(listing)) {
        listing_free(listing);
        return ENOMEM;
    }
    return error;
}

bool listing_next(struct listing *listing, struct listing_entry *entry)
{
    if (listing->count == 0)
        return false;
    entry->name = listing->records + listing->heap[0];
    entry->type = (enum file_type)entry->name[-1];
    listing->count--;
    sift_down(listing, 0, listing->heap[listing->count]);
    return true;
}

void listing_free(struct listing *listing)
{
    free(listing->records);
    free(listing->heap);
    *listing = (struct listing){0};
}
