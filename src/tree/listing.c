#include "tree/listing.h"

#include "base/common.h"
#include "tree/path.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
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

static void sift_down(struct listing *listing, size_t heap_size, size_t hole, uint32_t name)
{
    uint32_t *heap = listing->names;
    for (size_t child = 2 * hole + 1; child < heap_size; child = 2 * hole + 1) {
        if (child + 1 < heap_size && precedes(listing, heap[child], heap[child + 1]))
            child++;
        if (!precedes(listing, name, heap[child]))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = name;
}

/* Heapsort, as it needs no scratch space. */
static bool sort_names(struct listing *listing)
{
    listing->names = malloc(listing->count * sizeof *listing->names);
    if (!listing->names)
        return false;
    size_t name = 1;
    for (size_t i = listing->count; i-- > 0; name += strlen(listing->records + name) + 2)
        sift_down(listing, listing->count, i, (uint32_t)name);
    for (size_t last = listing->count - 1; last > 0; last--) {
        const uint32_t displaced = listing->names[last];
        listing->names[last] = listing->names[0];
        sift_down(listing, last, 0, displaced);
    }
    return true;
}

int listing_read(struct listing *listing, const char *path, int flags)
{
    *listing = (struct listing){0};
    const int descriptor = path_open(path, O_DIRECTORY | O_NONBLOCK | flags);
    if (descriptor < 0)
        return errno;
    struct stat status;
    DIR *directory = fstat(descriptor, &status) == 0 ? fdopendir(descriptor) : NULL;
    if (!directory) {
        const int error = errno;
        close(descriptor);
        return error;
    }
    listing->device = status.st_dev;
    listing->inode = status.st_ino;
    const int error = append_all(listing, directory);
    closedir(directory);

    if (listing->count > 0 && !sort_names(listing)) {
        listing_free(listing);
        return ENOMEM;
    }
    return error;
}

void listing_free(struct listing *listing)
{
    free(listing->records);
    free(listing->names);
    *listing = (struct listing){0};
}
