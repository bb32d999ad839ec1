/* Each scout starts at one candidate and at the root, and follows the text down the trie. It takes
 * no failure links, so it ends where the path does. A party of them goes down a level at a time. */
#include "match/scout.h"

enum {
    PARTY_SIZE = 128,
    LEVELS_BY_ROW = 2, /* the full rows of deeper states are seldom in the cache */
    MOST_DEPTH = 16,   /* a constant, so that the search stays linear */
};

struct scout {
    uint32_t start;
    uint32_t state;
};

/* 0 if the trie has no such edge. */
ALWAYS_INLINE uint32_t descend(const struct trie *trie, uint32_t state, size_t depth, uint8_t byte)
{
    if (depth >= LEVELS_BY_ROW || state >= trie->dense_states)
        return trie_child(trie, state, byte);
    const uint32_t next = trie_step(trie, state, byte);
    return next >= trie->level_start[depth + 1] ? next : 0; /* or else the row took a failure */
}

/* Takes each scout one level down. */
static void advance(const struct scouting *scouting, size_t depth, struct scout *restrict party,
                    size_t size)
{
    const struct trie *trie = scouting->trie;
    for (size_t i = 0; i < size; i++) {
        const uint32_t first_child = trie->nodes[party[i].state].first_child;
        __builtin_prefetch(&trie->labels[first_child]);
        __builtin_prefetch(&trie->nodes[first_child]);
    }

    const uint8_t *bytes = scouting->text.bytes + depth;
    for (size_t i = 0; i < size; i++) {
        party[i].state = descend(trie, party[i].state, depth, bytes[party[i].start]);
        __builtin_prefetch(&trie->nodes[party[i].state]);
    }
}

/* Records what the scouts found at this level, and returns how many are still to go on. */
static size_t report(struct scouting *scouting, size_t depth, struct scout *restrict party,
                     size_t size)
{
    const struct trie *trie = scouting->trie;
    uint64_t *restrict candidates = scouting->candidates;
    uint32_t *restrict ends = scouting->ends;
    size_t end_count = scouting->end_count;
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        const uint32_t start = party[i].start;
        const uint32_t state = party[i].state;
        const bool accepts = bits_test(trie->accepting, state);
        uint64_t is_settled = state == 0;
        if (ends) {
            ends[end_count] = start + (uint32_t)depth + 1;
            end_count += accepts;
            is_settled |= accepts;
        }
        candidates[start / WORD_BITS] &= ~(is_settled << start % WORD_BITS);
        party[kept] = (struct scout){start, state};
        kept += (size_t)(state != 0) & (size_t)!accepts;
    }
    scouting->end_count = end_count;
    return kept;
}

void scout_candidates(struct scouting *scouting, const uint32_t *starts, size_t count)
{
    while (count > 0 && starts[count - 1] + MOST_DEPTH > scouting->text.length)
        count--;
    struct scout party[PARTY_SIZE] = {0};
    for (size_t first = 0; first < count; first += PARTY_SIZE) {
        size_t size = min_size(count - first, PARTY_SIZE);
        for (size_t i = 0; i < size; i++)
            party[i] = (struct scout){starts[first + i], 0};
        for (size_t depth = 0; depth < MOST_DEPTH && size > 0; depth++) {
            advance(scouting, depth, party, size);
            size = report(scouting, depth, party, size);
        }
    }
}
