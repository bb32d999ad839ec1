/* A deterministic automaton as a table: a row for each state, a column for each byte that the keys
 * hold, and one more for all other bytes. No edge leads to the root, so 0 also means "no edge". */
#ifndef KMPGREP_COMPARE_ENGINES_SUPPORT_AUTOMATON_H
#define KMPGREP_COMPARE_ENGINES_SUPPORT_AUTOMATON_H

#include "compare/engines/support/keys.h"

enum { AUTOMATON_ROOT = 0 };

/* Where a chain of suffix, failure or supply links ends, beyond the root. */
#define AUTOMATON_NOWHERE UINT32_MAX

enum automaton_columns { AUTOMATON_BYTES_IN_USE, AUTOMATON_EVERY_BYTE };

struct automaton {
    uint32_t *edges;
    size_t columns;
    uint32_t state_count;
    uint8_t column_of[ENGINE_ALPHABET];
};

/* Starts with the root alone, and room for `capacity` states. */
void automaton_init(struct automaton *automaton, struct arena *arena, struct keys keys,
                    enum automaton_columns columns, size_t capacity);

static inline uint32_t *automaton_row(const struct automaton *automaton, uint32_t state)
{
    return automaton->edges + state * automaton->columns;
}

static inline uint32_t automaton_step(const struct automaton *automaton, uint32_t state,
                                      uint8_t byte)
{
    return automaton_row(automaton, state)[automaton->column_of[byte]];
}

static inline void automaton_connect(struct automaton *automaton, uint32_t from, uint8_t byte,
                                     uint32_t to)
{
    automaton_row(automaton, from)[automaton->column_of[byte]] = to;
}

/* Adds an edge on `byte` to `to` from each state on the chain of `links` that starts at `from`,
 * until one has such an edge already. Returns that state, or AUTOMATON_NOWHERE. */
uint32_t automaton_connect_chain(struct automaton *automaton, const uint32_t *links, uint32_t from,
                                 uint8_t byte, uint32_t to);

/* The state that a key, which must have been added, leads to. */
uint32_t automaton_follow(const struct automaton *automaton, struct span key);

#endif
