/* The vector filters that run ahead of the automata. Each marks, in a bitmap, the positions of a
 * text at which a match may start: it may mark too many, but never misses one. */
#ifndef KMPGREP_MATCH_SKIP_SKIP_H
#define KMPGREP_MATCH_SKIP_SKIP_H

#include "base/isa.h"
#include "base/span.h"

enum {
    SKIP_MAX_PROBES = 8,
    SKIP_MAX_WHOLE_BYTE_PROBES = 4,
    SKIP_MASKED_PROBES = 3,
    SKIP_KEY_PROBES = 5,
    SKIP_NEIGHBOURS = 4,
    SKIP_BUCKETS = 8
};

/* For one pattern: a few of its bytes, each at its offset. */
struct probes {
    size_t count;
    size_t reach; /* the greatest offset */
    size_t offsets[SKIP_MAX_PROBES];
    uint8_t bytes[SKIP_MAX_PROBES];
};

/* All the bytes that differ from `byte` in `free_bits` at most. */
struct masked_byte {
    uint8_t byte;
    uint8_t free_bits;
};

static inline bool masked_byte_allows(struct masked_byte masked, uint8_t byte)
{
    return (byte | masked.free_bits) == (masked.byte | masked.free_bits);
}

/* For one pattern in any case: probes that overlook some bits. `resizing_lead` is marked wherever
 * it is. */
struct masked_probes {
    size_t reach;
    size_t offsets[SKIP_MASKED_PROBES];
    uint8_t bytes[SKIP_MASKED_PROBES];
    uint8_t free_bits;
    struct masked_byte resizing_lead;
};

/* For a few patterns, shared among eight buckets (the Teddy algorithm): at each offset, two tables
 * give the buckets that allow a byte's low and its high four bits. */
struct nibbles {
    size_t count;
    size_t reach;
    bool whole_bytes; /* otherwise only `low` is used, at half the cost for each offset */
    bool only_ascii;  /* no other byte need pass at any offset, which saves a third of that */
    size_t offsets[SKIP_MAX_PROBES];
    uint8_t low[SKIP_MAX_PROBES][16];
    uint8_t high[SKIP_MAX_PROBES][16];
};

enum narrowing { NOT_NARROWED, NARROWED_BY_NEIGHBOURS, NARROWED_BY_SECOND_BYTE };

/* For text that will be rewritten: the starts of a few keys, at the first SKIP_KEY_PROBES offsets,
 * and each byte of a class. Some of the latter may be passed over, in one of two ways. */
struct key_filter {
    struct nibbles starts;
    struct nibbles irregular; /* the bytes that may start an irregular character */
    enum narrowing narrowing;

    /* A byte is passed over if its neighbours, between them, rule out all eight places in a key.
     * Each has a table by its low nibble, and rules out none unless it is ASCII. */
    uint8_t ruled_out[SKIP_NEIGHBOURS][16];

    /* A byte is passed over if it and the next pass this filter. */
    struct nibbles harmless;
};

/* The neighbours are the two bytes on each side of a character of two bytes. */
ALWAYS_INLINE ptrdiff_t skip_neighbour_offset(size_t neighbour)
{
    return (ptrdiff_t)neighbour - (neighbour < 2 ? 2 : 0);
}

struct runs;

/* A filter checks the first `positions` of a text that goes on for `reach` bytes more, and says
 * whether it marked any. It reads nothing beyond those bytes. Probes and keys need 64 positions or
 * more. */
struct skip_kernels {
    bool (*probes)(const struct probes *, const uint8_t *text, size_t positions, uint64_t *marks);
    void (*masked_probes)(const struct masked_probes *, const uint8_t *text, size_t positions,
                          uint64_t *marks);
    bool (*nibbles)(const struct nibbles *, const uint8_t *text, size_t positions, uint64_t *marks);
    bool (*keys)(const struct key_filter *, const uint8_t *text, size_t positions, uint64_t *marks);
    bool nibbles_are_fast; /* the instruction set has a table look-up */

    /* Writes which of up to RUNS_MOST_POSITIONS may start a run, and returns their number. `starts`
     * needs room for that most. NULL unless nibbles are fast. */
    size_t (*list_runs)(const struct runs *, const uint8_t *text, size_t positions,
                        uint16_t *starts);

    /* Copies `text` with A-Z turned to a-z, and says whether all of it was ASCII. */
    bool (*lower_ascii)(struct span text, uint8_t *into);
};

const struct skip_kernels *skip_kernels_for(enum isa isa);

#endif
