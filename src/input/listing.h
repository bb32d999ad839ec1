/* The entries of one directory, handed out in byte order of their names. An entry costs its name
 * and six bytes more. A zeroed listing is empty. */
#ifndef KMPGREP_INPUT_LISTING_H
#define KMPGREP_INPUT_LISTING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum file_type { FILE_UNKNOWN, FILE_REGULAR, FILE_DIRECTORY, FILE_LINK, FILE_DEVICE };

struct listing {
    char *records; /* each a type, a name and a NUL */
    size_t length;
    size_t capacity;
    uint32_t *heap; /* where the names still to be handed out start; the least is first */
    size_t count;
};

struct listing_entry {
    const char *name; /* lives as long as the listing */
    enum file_type type;
};

/* Reads all but "." and "..", and closes `descriptor`. Returns 0 or an errno value; after an error
 * the listing holds whatever could be read. */
int listing_read(struct listing *listing, int descriptor);

/* False at the end. */
bool listing_next(struct listing *listing, struct listing_entry *entry);

void listing_free(struct listing *listing);

#endif
