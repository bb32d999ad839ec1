/* The entries of one directory, in byte order of their names. An entry costs its name
 * and six bytes more. A zeroed listing is empty. */
#ifndef KMPGREP_INPUT_LISTING_H
#define KMPGREP_INPUT_LISTING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

enum file_type { FILE_UNKNOWN, FILE_REGULAR, FILE_DIRECTORY, FILE_LINK, FILE_DEVICE };

struct listing {
    dev_t device;
    ino_t inode;
    char *records; /* each a type, a name and a NUL */
    size_t length;
    size_t capacity;
    uint32_t *names; /* where they start, in order */
    size_t count;
};

struct listing_entry {
    const char *name; /* lives as long as the listing */
    enum file_type type;
};

/* Reads all but "." and "..". `flags` are more for opening it. Returns 0 or an errno value; after
 * an error the listing holds whatever could be read. */
int listing_read(struct listing *listing, const char *path, int flags);

static inline struct listing_entry listing_get(const struct listing *listing, size_t index)
{
    const char *name = listing->records + listing->names[index];
    return (struct listing_entry){name, (enum file_type)name[-1]};
}

void listing_free(struct listing *listing);

#endif
