#include "tree/listing.h"

#include "tree/path.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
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

static int append_all(struct listing *listing, DIR *directory)
{
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(directory);
        if (!entry)
            return errno;
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        if (!names_add(&listing->entries, entry->d_name, strlen(entry->d_name), type_of(entry)))
            return ENOMEM;
    }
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

    if (!names_sort(&listing->entries)) {
        names_free(&listing->entries);
        return ENOMEM;
    }
    return error;
}
