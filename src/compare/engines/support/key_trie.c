#include "compare/engines/support/key_trie.h"

/* A key on its way down the trie. */
struct descent {
    uint32_t key;
    uint32_t state;
};

static uint32_t descend(struct automaton *trie, struct key_trie_node *nodes, uint32_t parent,
                        uint8_t label)
{
    if (!automaton_step(trie, parent, label)) {
        nodes[trie->state_count] = (struct key_trie_node){parent, nodes[parent].depth + 1, label};
        automaton_connect(trie, parent, label, trie->state_count++);
    }
    return automaton_step(trie, parent, label);
}

const struct key_trie_node *key_trie_build(struct automaton *trie, struct arena *arena,
                                           struct keys keys, enum automaton_columns columns)
{
    const size_t state_count = keys_count_prefixes(arena, keys);
    automaton_init(trie, arena, keys, columns, state_count);
    struct key_trie_node *nodes = arena_scratch(arena, state_count, sizeof *nodes);
    struct descent *descents = arena_scratch(arena, keys.count, sizeof *descents);
    for (uint32_t key = 0; key < keys.count; key++)
        descents[key] = (struct descent){key, AUTOMATON_ROOT};

    for (size_t depth = 0, active = keys.count; active > 0; depth++) {
        size_t unfinished = 0;
        for (size_t i = 0; i < active; i++) {
            struct descent descent = descents[i];
            const struct span key = keys.items[descent.key];
            descent.state = descend(trie, nodes, descent.state, key.bytes[depth]);
            if (depth + 1 < key.length)
                descents[unfinished++] = descent;
        }
        active = unfinished;
    }
    return nodes;
}

const uint32_t *key_trie_failure_links(const struct automaton *trie, struct arena *arena,
                                       const struct key_trie_node *nodes)
{
    uint32_t *failure = arena_scratch(arena, trie->state_count, sizeof *failure);
    failure[AUTOMATON_ROOT] = AUTOMATON_NOWHERE;
    for (uint32_t state = 1; state < trie->state_count; state++) {
        const uint8_t label = nodes[state].label;
        uint32_t suffix = failure[nodes[state].parent];
        while (suffix != AUTOMATON_NOWHERE && !automaton_step(trie, suffix, label))
            suffix = failure[suffix];
        failure[state] =
            suffix == AUTOMATON_NOWHERE ? AUTOMATON_ROOT : automaton_step(trie, suffix, label);
    }
    return failure;
}
