/* The suffix automaton, or directed acyclic word graph, of keys of one length: it has a path for
 * exactly their substrings, and the paths of their suffixes end in terminal states. The keys are
 * reversed patterns, so a text read backwards is a pattern's prefix at each terminal state. */
#ifndef KMPGREP_COMPARE_ENGINES_SUPPORT_DAWG_H
#define KMPGREP_COMPARE_ENGINES_SUPPORT_DAWG_H

#include "compare/engines/support/automaton.h"

struct dawg {
    struct automaton automaton;
    bool *terminal;
    size_t window; /* the keys' length */
};

void dawg_build(struct dawg *dawg, struct arena *arena, struct keys keys);

struct dawg_reading {
    uint32_t state; /* after the whole window; 0 if the window is no key */
    size_t shift;   /* to the longest proper suffix of the window that starts a pattern */
};

/* Reads a window backwards for as long as what has been read occurs in a pattern. */
static inline struct dawg_reading dawg_read_window(const struct dawg *dawg, const uint8_t *window)
{
    struct dawg_reading reading = {AUTOMATON_ROOT, dawg->window};
    for (size_t j = dawg->window; j-- > 0;) {
        reading.state = automaton_step(&dawg->automaton, reading.state, window[j]);
        if (!reading.state)
            break;
        if (j > 0 && dawg->terminal[reading.state])
            reading.shift = j;
    }
    return reading;
}

#endif
