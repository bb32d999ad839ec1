/* The trie is grown a level at a time. All the patterns start at the root. Those at one state are
 * sorted by their next byte, and each run of equal bytes moves down to a new child. That is a radix
 * sort, and it makes the states in their final order, so the trie is never held in a larger form.
 */
#include "match/trie.h"

#include "base/memory.h"
#include "match/trie_links.h"

#include <stdlib.h>

enum {
    ENDED = 0, /* the key of a pattern with no byte left; the others' is the byte plus one */
    KEYS = 257,
    KEY_BITS = 9,
    KEYS_CARRIED = 64 / KEY_BITS,
    FEW_MEMBERS = 24,
    LOOK_AHEAD = 16, /* how far ahead a loop fetches what it will read at random */
};

/* A pattern on its way down the trie. */
struct member {
    uint64_t keys; /* for the next few levels, this one's lowest */
    uint32_t pattern;
    uint32_t state;
    uint32_t prefix; /* the last ending that it passed */
};

static uint32_t key_of(struct member member)
{
    return (uint32_t)(member.keys & bits_below(KEY_BITS));
}

struct builder {
    struct trie *trie;
    const struct patterns *patterns;
    uint64_t *repeats;
    struct member *members; /* in order of state */
    size_t count;
    uint32_t parents; /* the states whose first child is known */
};

/* Stable, so that the first of equal patterns stays first. */
static void sort_by_key(struct member *members, size_t count)
{
    if (count <= FEW_MEMBERS) {
        for (size_t i = 1; i < count; i++) {
            const struct member moved = members[i];
            size_t place = i;
            for (; place > 0 && key_of(members[place - 1]) > key_of(moved); place--)
                members[place] = members[place - 1];
            members[place] = moved;
        }
        return;
    }
    uint32_t places[KEYS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[key_of(members[i]) + 1]++;
    if (places[key_of(members[0]) + 1] == count) /* as all along a shared prefix */
        return;
    for (size_t key = 1; key < KEYS; key++)
        places[key] += places[key - 1];
    struct member *sorted = memory_allocate_table(count, sizeof *sorted);
    for (size_t i = 0; i < count; i++)
        sorted[places[key_of(members[i])]++] = members[i];
    memcpy(members, sorted, count * sizeof *members);
    free(sorted);
}

/* Gives one state its ending and its children. The members that go on move to index `kept`. */
static size_t branch(struct builder *builder, struct member *run, size_t count, size_t kept)
{
    struct trie *trie = builder->trie;
    const uint32_t state = run->state;
    uint32_t prefix = run->prefix;
    while (builder->parents <= state)
        trie->nodes[builder->parents++].first_child = trie->states;
    sort_by_key(run, count);

    uint32_t key = ENDED;
    for (size_t i = 0; i < count; i++) {
        if (key_of(run[i]) == ENDED && i > 0) {
            bits_set(builder->repeats, run[i].pattern);
        } else if (key_of(run[i]) == ENDED) {
            /* Until the links are made, `suffix` holds the state. */
            trie->endings[trie->ending_count] =
                (struct ending){run[i].pattern, (uint32_t)trie->depth, state, prefix};
            prefix = trie->ending_count++;
        } else {
            if (key_of(run[i]) != key)
                trie->labels[trie->states++] = (uint8_t)(key_of(run[i]) - 1);
            key = key_of(run[i]);
            builder->members[kept++] =
                (struct member){run[i].keys >> KEY_BITS, run[i].pattern, trie->states - 1, prefix};
        }
    }
    return kept;
}

/* Sorting has scattered the members, so each visit to a pattern waits for memory. One visit serves
 * for several levels. */
static void fetch_keys(struct builder *builder)
{
    struct member *members = builder->members;
    const struct patterns *patterns = builder->patterns;
    const size_t depth = builder->trie->depth;
    for (size_t i = 0; i < builder->count; i++) {
        if (i + 2 * LOOK_AHEAD < builder->count) {
            __builtin_prefetch(&patterns->bounds[members[i + 2 * LOOK_AHEAD].pattern]);
            __builtin_prefetch(patterns_get(patterns, members[i + LOOK_AHEAD].pattern).bytes +
                               depth);
        }
        const struct span pattern = patterns_get(patterns, members[i].pattern);
        uint64_t keys = ENDED;
        for (size_t at = min_size(pattern.length, depth + KEYS_CARRIED); at > depth; at--)
            keys = keys << KEY_BITS | (pattern.bytes[at - 1] + 1U);
        members[i].keys = keys;
    }
}

static void grow_level(struct builder *builder)
{
    struct member *members = builder->members;
    if (builder->trie->depth % KEYS_CARRIED == 0)
        fetch_keys(builder);
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < builder->count; first = end) {
        while (end < builder->count && members[end].state == members[first].state)
            end++;
        kept = branch(builder, members + first, end - first, kept);
    }
    builder->count = kept;
}

static void grow(struct builder *builder)
{
    struct trie *trie = builder->trie;
    trie->states = trie->ending_count = 1;
    for (;; trie->depth++) {
        trie->level_start[trie->depth + 1] = trie->states;
        grow_level(builder);
        if (builder->count == 0)
            break;
    }
    while (builder->parents <= trie->states)
        trie->nodes[builder->parents++].first_child = trie->states;
}

void trie_build(struct trie *trie, const struct patterns *patterns,
                const struct match_settings *settings, uint64_t *repeats)
{
    struct builder builder = {.trie = trie, .patterns = patterns};
    builder.repeats = repeats;
    builder.members = memory_allocate_table(patterns->count, sizeof *builder.members);
    for (uint32_t i = 0; i < patterns->count; i++)
        if (match_is_possible(settings, patterns_get(patterns, i)))
            builder.members[builder.count++].pattern = i;

    /* Room for the worst case; the pages that go unused cost nothing. */
    const size_t most_states = patterns_joined(patterns).length + 1;
    *trie = (struct trie){
        .nodes = memory_allocate_table(most_states + 1, sizeof *trie->nodes),
        .labels = memory_allocate_table(most_states + VECTOR_BYTES, 1),
        .level_start = memory_allocate(patterns->longest + 2, sizeof *trie->level_start),
        .endings = memory_allocate_table(builder.count + 1, sizeof *trie->endings),
    };
    grow(&builder);
    free(builder.members);
    trie_link(trie);
}

void trie_free(struct trie *trie)
{
    free(trie->nodes);
    free(trie->labels);
    free(trie->level_start);
    free(trie->rows);
    free(trie->accepting);
    free(trie->accepting_before);
    free(trie->longest_ending);
    free(trie->endings);
}

size_t trie_bytes(const struct trie *trie)
{
    const size_t numbers = ((size_t)trie->dense_states << trie->row_shift) + trie->depth +
                           trie->accepting_count + bits_words(trie->states);
    return trie->states * (sizeof *trie->nodes + sizeof *trie->labels) + trie->states / 8 +
           trie->ending_count * sizeof *trie->endings + numbers * sizeof(uint32_t);
}

size_t trie_depth_of(const struct trie *trie, uint32_t state)
{
    size_t low = 0;
    size_t high = trie->depth + 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (trie->level_start[middle] <= state)
            low = middle;
        else
            high = middle;
    }
    return low;
}
