/* What a compiled matcher holds. Private to the matcher and its streams. */
#ifndef KMPGREP_MATCH_COMPILED_H
#define KMPGREP_MATCH_COMPILED_H

#include "match/aho_corasick.h"
#include "match/bounds.h"
#include "match/fold/fold.h"
#include "match/fold/screen.h"
#include "match/kmp.h"
#include "match/matcher.h"

struct matcher {
    struct match_settings settings;
    struct bounds bounds;
    struct screen screen;
    struct fold fold;
    struct patterns folded;
    size_t longest; /* once folded */
    size_t first_empty;
    uint64_t *repeats;

    bool is_set;
    struct kmp kmp;
    uint32_t kmp_pattern;
    struct aho_corasick set;
};

#endif
