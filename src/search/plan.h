/* What a search works out from its settings, once, before it opens anything. */
#ifndef KMPGREP_SEARCH_PLAN_H
#define KMPGREP_SEARCH_PLAN_H

#include "base/scan.h"
#include "match/matcher.h"
#include "output/formatter.h"
#include "search/settings.h"

/* A line must hold a pattern of each clause, or of a forbidden one none. The first is the main. */
struct clause {
    struct matcher *matcher;
    bool is_forbidden;
};

struct plan {
    const struct search_settings *settings;
    struct clause *clauses;
    size_t clause_count;
    size_t reach;
    size_t slice_size;
    const struct scan_kernels *scan;

    enum report report;
    const struct formatter *formatter; /* NULL if only counts or names are printed */
    uint64_t max_count;
    bool has_context;
    bool numbers_lines;
    bool prints_text;   /* and so not from a binary file */
    bool hides_nuls;    /* in text that is printed */
    bool judges_hits;   /* a match by itself may be unfit to print */
    bool lists_hits;    /* the matches of each selected line are wanted */
    bool ignores_lines; /* matches are reported as they come, with no line selected first */
    bool wants_hint;
    bool pattern_is_non_ascii;

    struct reader_settings reading;
    struct decode_settings decoding;
};

/* With `discards_output`, only the exit status is worked out. */
void plan_make(struct plan *plan, const struct search_settings *settings, bool discards_output);
void plan_free(struct plan *plan);

static inline bool plan_has_range(const struct plan *plan)
{
    return plan->settings->range_start > 0 || plan->settings->range_end != SEARCH_UNLIMITED;
}

#endif
