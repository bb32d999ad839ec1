#include "base/memory.h"
#include "base/utf8.h"
#include "match/compiled.h"

#include <stdlib.h>

enum {
    /* A slice, its folded copy and its bitmaps stay in the nearest caches. */
    USUAL_SLICE = 16 * KIB,

    /* Each slice ends in a stretch as long as the pattern that the filter cannot judge. */
    SLICE_PER_PATTERN_BYTE = 32,
    LARGEST_SLICE = 2 * MIB,
};

static void note_empty_patterns(struct matcher *matcher, const struct patterns *patterns)
{
    matcher->first_empty = MATCHER_NO_PATTERN;
    for (size_t i = 0; patterns->empty_count > 0 && i < patterns->count; i++) {
        if (patterns_get(patterns, i).length > 0)
            continue;
        if (matcher->first_empty == MATCHER_NO_PATTERN)
            matcher->first_empty = i;
        else
            bits_set(matcher->repeats, i);
    }
}

/* The one place that picks between KMP and its form for sets. */
static void compile_automaton(struct matcher *matcher, const struct patterns *patterns)
{
    if (patterns->count - patterns->empty_count == 1 &&
        match_is_possible(&matcher->settings, patterns_joined(patterns))) {
        while (patterns_get(patterns, matcher->kmp_pattern).length == 0)
            matcher->kmp_pattern++;
        kmp_compile(&matcher->kmp, patterns_joined(patterns), matcher->settings.isa);
    } else {
        matcher->is_set = true;
        aho_corasick_compile(&matcher->set, patterns, &matcher->bounds, matcher->repeats);
    }
}

struct matcher *matcher_compile(const struct patterns *patterns,
                                const struct match_settings *settings)
{
    struct matcher *matcher = memory_allocate(1, sizeof *matcher);
    matcher->settings = *settings;
    matcher->repeats = memory_allocate(bits_words(patterns->count), sizeof *matcher->repeats);

    /* Where case is ignored, a stray byte in a pattern must not match the tail of a character. */
    const bool has_strays =
        settings->ignore_case && settings->charset.utf8 && !patterns_are_utf8(patterns);
    bounds_compile(&matcher->bounds, &matcher->settings, has_strays);
    if (settings->ignore_case) {
        fold_compile(&matcher->fold, patterns, &matcher->settings, &matcher->folded);
        patterns = &matcher->folded;
    }
    matcher->longest = patterns->longest;
    note_empty_patterns(matcher, patterns);
    compile_automaton(matcher, patterns);
    if (settings->ignore_case && !matcher->is_set && !has_strays)
        screen_compile(&matcher->screen, &matcher->fold, matcher->kmp.pattern);
    return matcher;
}

void matcher_free(struct matcher *matcher)
{
    if (!matcher)
        return;
    kmp_free(&matcher->kmp);
    aho_corasick_free(&matcher->set);
    fold_free(&matcher->fold);
    patterns_free(&matcher->folded);
    free(matcher->repeats);
    free(matcher);
}

size_t matcher_reach(const struct matcher *matcher)
{
    return matcher->longest * (matcher->fold.changes_lengths ? FOLD_MOST_SHRINKING : 1) +
           (size_t)2 * UTF8_MAX;
}

size_t matcher_slice_size(const struct matcher *matcher)
{
    const size_t longest = min_size(matcher->longest, LARGEST_SLICE / SLICE_PER_PATTERN_BYTE);
    return max_size(USUAL_SLICE, longest * SLICE_PER_PATTERN_BYTE);
}

size_t matcher_first_empty(const struct matcher *matcher)
{
    return matcher->first_empty;
}

bool matcher_is_repeat(const struct matcher *matcher, size_t pattern)
{
    return bits_test(matcher->repeats, pattern);
}

struct matcher_strategy matcher_strategy(const struct matcher *matcher)
{
    struct matcher_strategy strategy = {.is_set = matcher->is_set, .isa = matcher->settings.isa};
    if (matcher->is_set) {
        const struct aho_corasick *set = &matcher->set;
        strategy.table_bytes = trie_bytes(&set->trie) + set_filter_table_bytes(&set->filter);
        strategy.states = set->trie.states;
        strategy.dense_states = set->trie.dense_states;
        strategy.byte_classes = set->trie.class_count;
        set_filter_describe(&set->filter, strategy.filter, sizeof strategy.filter);
        return strategy;
    }
    const struct kmp *kmp = &matcher->kmp;
    strategy.table_bytes = (kmp->pattern.length + 1) * sizeof *kmp->nextval;
    for (size_t offset = 0; offset <= kmp->first_probes.reach; offset++)
        if (probes_have_offset(&kmp->first_probes, offset))
            strategy.probe_offsets[strategy.probe_count++] = offset;
    return strategy;
}
