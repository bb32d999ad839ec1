/* What a search works out from its settings, once, before it opens anything. */
#ifndef KMPGREP_SEARCH_PLAN_H
#define KMPGREP_SEARCH_PLAN_H

#include "search/select/criteria.h"
#include "search/settings.h"

struct plan {
    const struct search_settings *settings;
    struct criteria criteria;
    struct reader_settings reading;
    struct decode_settings decoding;

    /* When standard output is /dev/null, only the exit status is worked out. `form` is then that of
     * -q, while `requested` still says how far each input must be read. */
    bool discards_output;
    struct report_form form;
    struct report_form requested;

    struct line_filter line_filter; /* for the main patterns, under --strip-ansi */
    uint64_t max_count;
    bool prints_as_it_reads; /* so the search could read its own output */
    bool matches_nuls;       /* some pattern could occur in a run of NULs */
    bool has_empty_pattern;  /* in any clause */
};

/* The plan points into itself, and so must not be moved. */
void plan_make(struct plan *plan, const struct search_settings *settings, bool discards_output);
void plan_free(struct plan *plan);

/* -j with --block-size splits any input among that many threads, even where that is slower. Tests
 * use it to cut a small input anywhere. */
static inline bool plan_splits_by_request(const struct plan *plan)
{
    return plan->settings->threads > 0 && plan->settings->block_size > 0;
}

#endif
