/* Blumer's on-line construction, a byte at a time, starting from the root again for each key. */
#include "compare/engines/support/dawg.h"

struct builder {
    struct automaton *automaton;
    uint32_t *longest; /* the length of the longest path to each state */
    uint32_t *link;    /* the state of the longest suffix that leads elsewhere */
};

static uint32_t add_state_after(struct builder *builder, uint32_t from)
{
    const uint32_t state = builder->automaton->state_count++;
    builder->longest[state] = builder->longest[from] + 1;
    return state;
}

/* The state whose longest path is that of `from` and then `byte`. If the edge's target has longer
 * paths too, the shorter ones move to a copy of it. */
static uint32_t exact_target(struct builder *builder, uint32_t from, uint8_t byte)
{
    struct automaton *automaton = builder->automaton;
    const uint32_t target = automaton_step(automaton, from, byte);
    if (builder->longest[target] == builder->longest[from] + 1)
        return target;

    const uint32_t copy = add_state_after(builder, from);
    memcpy(automaton_row(automaton, copy), automaton_row(automaton, target),
           automaton->columns * sizeof *automaton->edges);
    builder->link[copy] = builder->link[target];
    builder->link[target] = copy;
    for (; from != AUTOMATON_NOWHERE && automaton_step(automaton, from, byte) == target;
         from = builder->link[from])
        automaton_connect(automaton, from, byte, copy);
    return copy;
}

static uint32_t extend(struct builder *builder, uint32_t last, uint8_t byte)
{
    if (automaton_step(builder->automaton, last, byte))
        return exact_target(builder, last, byte);

    const uint32_t state = add_state_after(builder, last);
    const uint32_t suffix =
        automaton_connect_chain(builder->automaton, builder->link, last, byte, state);
    builder->link[state] =
        suffix == AUTOMATON_NOWHERE ? AUTOMATON_ROOT : exact_target(builder, suffix, byte);
    return state;
}

void dawg_build(struct dawg *dawg, struct arena *arena, struct keys keys)
{
    const size_t capacity = 2 * keys_count_prefixes(arena, keys);
    automaton_init(&dawg->automaton, arena, keys, AUTOMATON_BYTES_IN_USE, capacity);
    dawg->terminal = arena_table(arena, capacity, sizeof *dawg->terminal);
    dawg->window = keys.items[0].length;

    struct builder builder = {.automaton = &dawg->automaton};
    builder.longest = arena_scratch(arena, capacity, sizeof *builder.longest);
    builder.link = arena_scratch(arena, capacity, sizeof *builder.link);
    builder.link[AUTOMATON_ROOT] = AUTOMATON_NOWHERE;
    for (size_t i = 0; i < keys.count; i++) {
        uint32_t state = AUTOMATON_ROOT;
        for (size_t j = 0; j < dawg->window; j++)
            state = extend(&builder, state, keys.items[i].bytes[j]);
    }

    for (size_t i = 0; i < keys.count; i++) {
        uint32_t state = automaton_follow(&dawg->automaton, keys.items[i]);
        for (; state != AUTOMATON_NOWHERE && !dawg->terminal[state]; state = builder.link[state])
            dawg->terminal[state] = true;
    }
}
