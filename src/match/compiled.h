/* What a compiled matcher holds. Private to the matcher and its streams. */
#ifndef KMPGREP_MATCH_COMPILED_H
#define KMPGREP_MATCH_COMPILED_H

#include "match/aho_corasick.h"
#include "match/anchors.h"
#include "match/fold/case_filter.h"
#include "match/fold/fold.h"
#include "match/forms.h"
#include "match/kmp.h"
#include "match/matcher.h"
#include "match/rewrite/keys.h"

struct matcher {
    struct match_settings settings;       /* `multiline` only if some pattern spans lines */
    const struct rewriter_kind *rewriter; /* NULL if the automaton is shown the text as it is */
    bool has_keys;
    struct keys keys;
    struct matcher *verbatim; /* NULL unless a loose pattern has verbatim spellings */
    struct bounds bounds;
    struct bounds empty_bounds; /* of the empty strings */
    struct case_filter case_filter;
    struct fold fold;
    struct patterns rewritten; /* as the automaton has them, if that is not as they were given */
    size_t longest;            /* of the automaton's patterns */
    size_t automaton_reach;    /* matcher_reach, in the text that the automaton is shown */
    size_t first_empty;
    uint64_t *repeats; /* a bitmap of the patterns */

    bool is_set;
    struct kmp kmp;
    uint32_t kmp_pattern;
    struct aho_corasick set;
    struct forms forms;
    struct anchored_ending *anchored; /* NULL unless bounds.needs_contexts */
};

#endif
