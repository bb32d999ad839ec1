/* Part of a file in memory, and a guard for reading it while the file may shrink. */
#ifndef KMPGREP_INPUT_MAPPING_H
#define KMPGREP_INPUT_MAPPING_H

#include "base/span.h"

/* A zeroed mapping is empty. */
struct file_mapping {
    void *pages;
    size_t size;
};

/* Maps the file from position `start` to `end`, with `padding` readable bytes after, and returns
 * the first byte. NULL if that cannot be done; the mapping is then as it was. */
const uint8_t *mapping_move(struct file_mapping *mapping, int descriptor, uint64_t file_size,
                            uint64_t start, uint64_t end, size_t padding);

void mapping_release(struct file_mapping *mapping);

/* Calls `run`, and abandons it, returning false, if it touches a page of `mapping` that the file no
 * longer has. It must hold no lock and own no memory while it reads there. */
bool mapping_guard(const struct file_mapping *mapping, void (*run)(void *), void *argument);

#endif
