/* The trie is grown a level at a time, as a radix sort of the patterns, so that it is never held in
 * any larger form than its final one. */
#include "match/trie.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    DENSE_BYTES = MIB,
    ENDED = 0, /* the key of a pattern with no byte left; the others' is the byte plus one */
    KEYS = 257,
    FEW_MEMBERS = 24,
    LOOK_AHEAD = 16, /* how far ahead a loop fetches what it will read at random */
};

/* A pattern on its way down the trie. */
struct member {
    uint32_t pattern;
    uint32_t state;
    uint32_t prefix; /* the last ending that it passed */
    uint32_t key;
};

struct builder {
    struct trie *trie;
    const struct patterns *patterns;
    uint64_t *repeats;
    struct member *members; /* in order of state */
    struct member *spare;
    size_t count;
    uint32_t parents; /* the states whose first child is known */
};

/* Stable, so that the first of equal patterns stays first. */
static void sort_by_key(struct member *members, size_t count, struct member *spare)
{
    if (count <= FEW_MEMBERS) {
        for (size_t i = 1; i < count; i++) {
            const struct member moved = members[i];
            size_t place = i;
            for (; place > 0 && members[place - 1].key > moved.key; place--)
                members[place] = members[place - 1];
            members[place] = moved;
        }
        return;
    }
    uint32_t places[KEYS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[members[i].key + 1]++;
    for (size_t key = 1; key < KEYS; key++)
        places[key] += places[key - 1];
    for (size_t i = 0; i < count; i++)
        spare[places[members[i].key]++] = members[i];
    memcpy(members, spare, count * sizeof *members);
}

/* Gives one state its ending and its children. The members that go on move to index `kept`. */
static size_t branch(struct builder *builder, struct member *run, size_t count, size_t kept)
{
    struct trie *trie = builder->trie;
    const uint32_t state = run->state;
    uint32_t prefix = run->prefix;
    while (builder->parents <= state)
        trie->nodes[builder->parents++].first_child = trie->states;
    sort_by_key(run, count, builder->spare);

    uint32_t key = ENDED;
    for (size_t i = 0; i < count; i++) {
        if (run[i].key == ENDED && i > 0) {
            bits_set(builder->repeats, run[i].pattern);
        } else if (run[i].key == ENDED) {
            /* Until the links are made, `suffix` holds the state. */
            trie->endings[trie->ending_count] =
                (struct ending){run[i].pattern, (uint32_t)trie->depth, state, prefix};
            prefix = trie->ending_count++;
        } else {
            if (run[i].key != key)
                trie->labels[trie->states++] = (uint8_t)(run[i].key - 1);
            key = run[i].key;
            builder->members[kept++] = (struct member){run[i].pattern, trie->states - 1, prefix, 0};
        }
    }
    return kept;
}

static void grow_level(struct builder *builder)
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
        members[i].key = depth < pattern.length ? pattern.bytes[depth] + 1U : ENDED;
    }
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

static void choose_classes(struct trie *trie)
{
    bool used[256] = {false};
    for (uint32_t state = 1; state < trie->states; state++)
        used[trie->labels[state]] = true;
    trie->class_count = memchr(used, false, sizeof used) != NULL;
    for (size_t byte = 0; byte < 256; byte++)
        if (used[byte])
            trie->classes[byte] = (uint8_t)trie->class_count++;
}

/* A state goes where its failure would, but for its own children. */
static void fill_row(struct trie *trie, uint32_t state)
{
    const struct trie_node *node = &trie->nodes[state];
    uint32_t *row = trie->rows + ((size_t)state << trie->row_shift);
    if (state > 0)
        memcpy(row, trie->rows + ((size_t)node->failure << trie->row_shift),
               trie->class_count * sizeof *row);
    for (uint32_t child = node->first_child; child < node[1].first_child; child++)
        row[trie->classes[trie->labels[child]]] = child;
}

static void link_failures(struct trie *trie)
{
    for (uint32_t state = 0; state < trie->states; state++) {
        const struct trie_node *node = &trie->nodes[state];
        if (state + 2 * LOOK_AHEAD < trie->states) {
            const uint32_t first_child = trie->nodes[node[LOOK_AHEAD].failure].first_child;
            __builtin_prefetch(&trie->labels[first_child]);
            __builtin_prefetch(&trie->nodes[node[2 * LOOK_AHEAD].failure]);
        }
        if (state < trie->dense_states)
            fill_row(trie, state);
        for (uint32_t child = node->first_child; state > 0 && child < node[1].first_child; child++)
            trie->nodes[child].failure = trie_step(trie, node->failure, trie->labels[child]);
    }
}

static void link_endings(struct trie *trie)
{
    uint32_t next = 1;
    for (uint32_t state = 1; state < trie->states; state++) {
        if (state % WORD_BITS == 0)
            trie->accepting_before[state / WORD_BITS] = trie->accepting_count;
        const uint32_t failure = trie->nodes[state].failure;
        uint32_t ending = bits_test(trie->accepting, failure) ? trie_ending(trie, failure) : 0;
        if (next < trie->ending_count && trie->endings[next].suffix == state) {
            trie->endings[next].suffix = ending;
            ending = next++;
        }
        if (ending) {
            trie->has_nesting |=
                bits_test(trie->accepting, failure) ||
                trie->nodes[state].first_child < trie->nodes[state + 1].first_child;
            bits_set(trie->accepting, state);
            trie->longest_ending[trie->accepting_count++] = ending;
        }
    }
}

void trie_build(struct trie *trie, const struct patterns *patterns,
                const struct match_settings *settings, uint64_t *repeats)
{
    struct builder builder = {.trie = trie, .patterns = patterns};
    builder.repeats = repeats;
    builder.members = memory_allocate(patterns->count, sizeof *builder.members);
    builder.spare = memory_allocate(patterns->count, sizeof *builder.spare);
    for (uint32_t i = 0; i < patterns->count; i++)
        if (match_is_possible(settings, patterns_get(patterns, i)))
            builder.members[builder.count++].pattern = i;

    /* Room for the worst case; the pages that go unused cost nothing. */
    const size_t most_states = patterns_joined(patterns).length + 1;
    *trie = (struct trie){
        .nodes = memory_allocate_table(most_states + 1, sizeof *trie->nodes),
        .labels = memory_allocate_table(most_states + sizeof(uint64_t), 1),
        .level_start = memory_allocate(patterns->longest + 2, sizeof *trie->level_start),
        .endings = memory_allocate(builder.count + 1, sizeof *trie->endings),
    };
    grow(&builder);
    free(builder.members);
    free(builder.spare);

    choose_classes(trie);
    trie->row_shift = bits_needed(trie->class_count);
    const size_t row_bytes = sizeof *trie->rows << trie->row_shift;
    trie->dense_states = (uint32_t)min_size(trie->states, DENSE_BYTES / row_bytes);
    trie->rows = memory_allocate_table(trie->dense_states, row_bytes);
    link_failures(trie);

    const size_t words = bits_words(trie->states);
    trie->accepting = memory_allocate(words, sizeof *trie->accepting);
    trie->accepting_before = memory_allocate(words, sizeof *trie->accepting_before);
    trie->longest_ending = memory_allocate(trie->states, sizeof *trie->longest_ending);
    link_endings(trie);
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
