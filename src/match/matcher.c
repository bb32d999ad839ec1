/* Compiling rewrites the patterns as the options ask, until a plain comparison of bytes is all that
 * is left to do. First each is expanded into strings: a regular expression is written out, a loose
 * pattern becomes the skeletons of its spellings, and a string that spans lines gets a form for
 * each kind of line end. Then accents are stripped and case is folded. One automaton is built for
 * the result. */
#include "base/memory.h"
#include "base/utf8.h"
#include "match/compiled.h"
#include "match/loose/skeleton.h"
#include "match/loose/spellings.h"
#include "match/multiline.h"
#include "match/regex/regex.h"
#include "match/rewrite/accents.h"
#include "match/rewrite/stage.h"

#include <stdlib.h>

enum {
    /* A slice, its folded copy and its bitmaps stay in the nearest caches. */
    USUAL_SLICE = 16 * KIB,

    /* Both ends of a slice are rewritten, even if it has no candidate. */
    REWRITTEN_SLICE = 64 * KIB,

    /* The filter cannot check a pattern's length at the end of a slice. Keep that part small. */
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
    if (patterns->count - patterns->empty_count == 1 && !matcher->bounds.needs_contexts &&
        match_is_possible(&matcher->settings, patterns_joined(patterns))) {
        while (patterns_get(patterns, matcher->kmp_pattern).length == 0)
            matcher->kmp_pattern++;
        kmp_compile(&matcher->kmp, patterns_joined(patterns), matcher->settings.isa);
    } else {
        matcher->is_set = true;
        aho_corasick_compile(&matcher->set, patterns, &matcher->bounds, matcher->repeats);
    }
}

/* Makes `next` the automaton's patterns, in place of those from which it was made. */
static const struct patterns *adopt(struct matcher *matcher, struct patterns next)
{
    patterns_free(&matcher->rewritten);
    matcher->rewritten = next;
    return &matcher->rewritten;
}

static void rewrite_and_compile(struct matcher *matcher, const struct expansion *expansion,
                                bool are_forms_of_one)
{
    const struct match_settings *settings = &matcher->settings;
    const struct patterns *patterns = expansion_strings(expansion);
    if (expansion->is_expanded)
        patterns = adopt(matcher, patterns_copy(patterns));
    if (settings->ignore_accents)
        patterns = adopt(matcher, accents_strip_patterns(patterns, settings));

    /* Where case is ignored, a stray byte in a pattern must not match the tail of a character. */
    const bool has_strays =
        settings->ignore_case && settings->charset.utf8 && !patterns_are_utf8(patterns);
    if (settings->ignore_case)
        patterns = adopt(matcher, fold_compile(&matcher->fold, patterns, settings));
    anchors_compile_bounds(&matcher->bounds, &matcher->empty_bounds, expansion, patterns, settings,
                           has_strays);
    if (matcher->rewriter)
        bounds_keep_syllables_whole(&matcher->bounds, patterns);

    matcher->longest = patterns->longest;
    matcher->automaton_reach =
        matcher->longest * (matcher->fold.changes_lengths ? FOLD_MOST_SHRINKING : 1) +
        (size_t)2 * UTF8_MAX;
    matcher->repeats = memory_allocate(bits_words(patterns->count), sizeof *matcher->repeats);
    note_empty_patterns(matcher, patterns);
    compile_automaton(matcher, patterns);
    if (matcher->bounds.needs_contexts)
        matcher->anchored = anchors_build_table(&matcher->set.trie, &matcher->bounds, expansion,
                                                patterns, matcher->repeats);
    if (are_forms_of_one)
        forms_compile(&matcher->forms, patterns, &matcher->set.trie, settings->isa);
    if (settings->ignore_case && (!matcher->is_set || are_forms_of_one) && !has_strays)
        case_filter_compile(&matcher->case_filter, &matcher->fold, patterns);
    matcher->has_keys = matcher->rewriter && !matcher->fold.has_ascii_exceptions &&
                        keys_compile(&matcher->keys, patterns, matcher->rewriter, settings);
}

/* Reports each string as the pattern that it came from, which is a repeat if all its strings are.
 */
static void credit_origins(struct matcher *matcher, const struct expansion *expansion)
{
    const uint32_t *origins = expansion->origins;
    const size_t count = expansion->strings.count;
    struct trie *trie = &matcher->set.trie;
    for (size_t i = 1; matcher->is_set && i < trie->ending_count; i++)
        trie->endings[i].pattern = origins[trie->endings[i].pattern];
    if (!matcher->is_set)
        matcher->kmp_pattern = origins[matcher->kmp_pattern];
    if (matcher->first_empty != MATCHER_NO_PATTERN)
        matcher->first_empty = origins[matcher->first_empty];

    /* A prefix count is looked up by pattern, which no longer tells the string. */
    free(matcher->set.nesting.prefix_counts);
    matcher->set.nesting.prefix_counts = NULL;

    uint64_t *repeats = memory_allocate(bits_words(expansion->given->count), sizeof *repeats);
    for (size_t string = 0; string < count;) {
        const uint32_t origin = origins[string];
        bool all_repeat = true;
        for (; string < count && origins[string] == origin; string++)
            all_repeat &= bits_test(matcher->repeats, string);
        if (all_repeat)
            bits_set(repeats, origin);
    }
    free(matcher->repeats);
    matcher->repeats = repeats;
}

static struct expansion write_out(const struct patterns *patterns,
                                  const struct match_settings *settings)
{
    struct expansion expansion = expansion_of(patterns);
    if (settings->syntax != SYNTAX_FIXED)
        expansion_apply(&expansion, regex_expand, settings);
    return expansion;
}

static bool holds_byte(const struct expansion *expansion, uint8_t byte)
{
    const struct span joined = patterns_joined(expansion_strings(expansion));
    return memchr(joined.bytes, byte, joined.length) != NULL;
}

/* Takes `expansion` over. */
static struct matcher *compile_strings(struct expansion expansion,
                                       const struct match_settings *settings)
{
    struct matcher *matcher = memory_allocate(1, sizeof *matcher);
    matcher->settings = *settings;
    matcher->rewriter = settings->loose            ? &skeleton_rewriter
                        : settings->ignore_accents ? &accents_rewriter
                                                   : NULL;
    const bool has_forms = settings->multiline && settings->optional_cr;
    const bool are_forms_of_one = has_forms && expansion_strings(&expansion)->count == 1;
    if (has_forms)
        expansion_apply(&expansion, multiline_spell_line_ends, settings);

    rewrite_and_compile(matcher, &expansion, are_forms_of_one);
    if (expansion.is_expanded)
        credit_origins(matcher, &expansion);
    expansion_free(&expansion);
    return matcher;
}

/* The same bounds, on bytes that are compared as they are. */
static struct match_settings settings_for_bytes(struct match_settings settings)
{
    settings.charset = (struct charset){0};
    settings.ignore_case = settings.ignore_accents = settings.loose = false;
    settings.optional_cr = settings.optional_bom = false;
    return settings;
}

static bool has_line_anchor(const struct expansion *expansion,
                            const struct match_settings *settings)
{
    for (size_t i = 0; i < expansion_strings(expansion)->count; i++)
        if (expansion_anchors(expansion, i) & (ANCHOR_LINE_START | ANCHOR_LINE_END))
            return true;
    return settings->bounds == MATCH_WHOLE_LINES || settings->line_start || settings->line_end;
}

static struct matcher *compile_skeletons(struct expansion expansion,
                                         const struct match_settings *given)
{
    struct match_settings settings = settings_for_bytes(*given);
    settings.loose = true;
    settings.keeps_lines = has_line_anchor(&expansion, given);
    expansion_apply(&expansion, spellings_add_skeletons, &settings);

    /* Single words cannot span lines, and the search is simpler for knowing that. */
    const bool crosses_gaps = !settings.keeps_lines && holds_byte(&expansion, ' ');
    settings.keeps_lines = !crosses_gaps;
    settings.multiline = crosses_gaps || holds_byte(&expansion, settings.terminator);
    return compile_strings(expansion, &settings);
}

static struct matcher *compile_verbatim(struct expansion expansion,
                                        const struct match_settings *given)
{
    struct match_settings settings = settings_for_bytes(*given);
    expansion_apply(&expansion, spellings_add_verbatim, &settings);
    settings.ignore_case = true;
    settings.multiline = holds_byte(&expansion, settings.terminator);
    return compile_strings(expansion, &settings);
}

struct matcher *matcher_compile(const struct patterns *patterns,
                                const struct match_settings *settings)
{
    const struct expansion expansion = write_out(patterns, settings);
    if (!settings->loose) {
        struct match_settings exact = *settings;
        exact.multiline &= settings->has_lines && holds_byte(&expansion, settings->terminator);
        return compile_strings(expansion, &exact);
    }
    const bool is_ascii = utf8_is_ascii(patterns_joined(expansion_strings(&expansion)));
    struct matcher *matcher = compile_skeletons(expansion, settings);
    if (!is_ascii)
        matcher->verbatim = compile_verbatim(write_out(patterns, settings), settings);
    return matcher;
}

void matcher_free(struct matcher *matcher)
{
    if (!matcher)
        return;
    matcher_free(matcher->verbatim);
    kmp_free(&matcher->kmp);
    forms_free(&matcher->forms);
    aho_corasick_free(&matcher->set);
    fold_free(&matcher->fold);
    patterns_free(&matcher->rewritten);
    free(matcher->anchored);
    free(matcher->repeats);
    free(matcher);
}

size_t matcher_reach(const struct matcher *matcher)
{
    if (!matcher->rewriter)
        return matcher->automaton_reach;
    return rewrite_stage_reach(matcher->rewriter, matcher->automaton_reach) +
           (matcher->verbatim ? matcher->verbatim->automaton_reach : 0);
}

bool matcher_spans_lines(const struct matcher *matcher)
{
    return matcher->settings.multiline || matcher->verbatim;
}

size_t matcher_slice_size(const struct matcher *matcher)
{
    const size_t longest = min_size(matcher->longest, LARGEST_SLICE / SLICE_PER_PATTERN_BYTE);
    return max_size(matcher->rewriter ? REWRITTEN_SLICE : USUAL_SLICE,
                    longest * SLICE_PER_PATTERN_BYTE);
}

size_t matcher_first_empty(const struct matcher *matcher)
{
    return matcher->first_empty;
}

bool matcher_matches_every_line(const struct matcher *matcher)
{
    return matcher->first_empty != MATCHER_NO_PATTERN &&
           bounds_fit_every_line(&matcher->empty_bounds);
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
