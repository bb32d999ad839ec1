#include "compare/engines/support/automaton.h"

static void assign_columns(struct automaton *automaton, struct keys keys,
                           enum automaton_columns columns)
{
    bool in_use[ENGINE_ALPHABET] = {false};
    for (size_t i = 0; i < keys.count; i++)
        for (size_t j = 0; j < keys.items[i].length; j++)
            in_use[keys.items[i].bytes[j]] = true;

    size_t shared_column = SIZE_MAX;
    for (size_t c = 0; c < ENGINE_ALPHABET; c++) {
        const bool has_own = in_use[c] || columns == AUTOMATON_EVERY_BYTE;
        if (!has_own && shared_column == SIZE_MAX)
            shared_column = automaton->columns++;
        automaton->column_of[c] = (uint8_t)(has_own ? automaton->columns++ : shared_column);
    }
}

void automaton_init(struct automaton *automaton, struct arena *arena, struct keys keys,
                    enum automaton_columns columns, size_t capacity)
{
    *automaton = (struct automaton){.state_count = 1};
    assign_columns(automaton, keys, columns);
    automaton->edges = arena_table(arena, capacity, automaton->columns * sizeof *automaton->edges);
}

uint32_t automaton_connect_chain(struct automaton *automaton, const uint32_t *links, uint32_t from,
                                 uint8_t byte, uint32_t to)
{
    for (; from != AUTOMATON_NOWHERE && !automaton_step(automaton, from, byte); from = links[from])
        automaton_connect(automaton, from, byte, to);
    return from;
}

uint32_t automaton_follow(const struct automaton *automaton, struct span key)
{
    uint32_t state = AUTOMATON_ROOT;
    for (size_t j = 0; j < key.length; j++)
        state = automaton_step(automaton, state, key.bytes[j]);
    return state;
}
