/* The settings say what the user asked for, and the report's traits what must be found out to
 * answer. The plan is the least work that does it. */
#include "search/plan.h"

#include "base/debug.h"
#include "base/memory.h"
#include "output/hyperlink.h"
#include "search/consume/chain.h"

#include <stdlib.h>

/* Large enough to spread the cost of a system call, small enough to stay in the level 2 cache. */
enum { USUAL_BLOCK_SIZE = 256 * KIB };

/* True if a pattern could match in a run of NULs, which in a binary file read as terminators. A
 * regular expression is assumed to if it holds either byte at all. */
static bool has_pattern_of_nuls(const struct patterns *patterns, const struct match_settings *match)
{
    const uint8_t terminator = match->terminator;
    const struct span all = patterns_joined(patterns);
    if (match->syntax != SYNTAX_FIXED)
        return memchr(all.bytes, '\0', all.length) || memchr(all.bytes, terminator, all.length);
    for (size_t i = 0; i < patterns->count; i++) {
        const struct span pattern = patterns_get(patterns, i);
        size_t nuls = 0;
        while (nuls < pattern.length &&
               (pattern.bytes[nuls] == '\0' || pattern.bytes[nuls] == terminator))
            nuls++;
        if (nuls > 0 && nuls == pattern.length)
            return true;
    }
    return false;
}

static void add_clause(struct plan *plan, const struct patterns *patterns, bool is_forbidden)
{
    struct criteria *criteria = &plan->criteria;
    const struct match_settings *main = &plan->settings->match;
    const struct match_settings match =
        criteria->clause_count > 0 ? match_anywhere_in_line(*main) : *main;
    struct matcher *matcher = matcher_compile(patterns, &match);
    criteria->clauses[criteria->clause_count++] = (struct clause){matcher, is_forbidden};
    criteria->reach = max_size(criteria->reach, matcher_reach(matcher));
    criteria->slice_size = max_size(criteria->slice_size, matcher_slice_size(matcher));
    criteria->spans_lines |= matcher_spans_lines(matcher);
    plan->has_empty_pattern |= matcher_first_empty(matcher) != MATCHER_NO_PATTERN;
    plan->matches_nuls |= has_pattern_of_nuls(patterns, &match);
}

static void plan_selection(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    plan->criteria = (struct criteria){
        .clauses = memory_allocate(settings->required_count + 2, sizeof(struct clause)),
        .choice = settings->choice,
        .invert = settings->invert,
        .has_lines = settings->match.has_lines,
        .terminator = settings->match.terminator,
        .log = settings->log,
        .kernels = byte_kernels_for(settings->match.isa),
        .max_line_size = settings->max_line_size,
    };
    add_clause(plan, &settings->patterns, false);
    for (size_t i = 0; i < settings->required_count; i++)
        add_clause(plan, &settings->required[i], false);
    if (settings->forbidden.count > 0)
        add_clause(plan, &settings->forbidden, true);
    plan->criteria.selects_every_line =
        plan->criteria.clause_count == 1 && !settings->invert &&
        matcher_matches_every_line(plan->criteria.clauses[0].matcher);
}

static void plan_report(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    const struct report_traits *traits = &plan->form.traits;
    struct criteria *criteria = &plan->criteria;
    criteria->formatter = &plan->form.formatter;
    criteria->prints_lines = traits->result == RESULT_LINES;
    criteria->calls_formatter = criteria->prints_lines || traits->result == RESULT_MATCHES;
    criteria->begins_files = traits->begins_files && criteria->calls_formatter;
    criteria->sorts_by_time = settings->timeline.sorts && criteria->calls_formatter;
    criteria->counts_by_time = settings->timeline.has_histogram;
    criteria->separates_groups = traits->separates_groups && !criteria->sorts_by_time;
    criteria->selects_last = settings->selects_last;
    criteria->tallied_patterns = traits->tallies_patterns ? settings->patterns.count : 0;
    criteria->has_context = settings->has_context && traits->prints_text;
    if (criteria->has_context) {
        criteria->before_context = settings->before_context;
        criteria->after_context = settings->after_context;
    }
    criteria->window = settings->window;
    criteria->numbers_lines =
        traits->numbers_lines || (settings->style.line_numbers && criteria->calls_formatter);
    criteria->counts_real_matches =
        traits->counts_real_matches ||
        (criteria->spans_lines && !criteria->invert && !plan->has_empty_pattern);
    criteria->needs_only_first_line = traits->result == RESULT_ANY_LINE;

    plan->max_count = min_u64(settings->max_count, criteria->needs_only_first_line ? 1 : UNLIMITED);
    plan->prints_as_it_reads =
        criteria->calls_formatter && !traits->tallies_patterns && plan->max_count > 1;
}

/* GNU grep gives up on a line at a match that is not UTF-8. */
static bool withholds_matches(const struct plan *plan)
{
    const struct report_traits *traits = &plan->form.traits;
    return traits->result == RESULT_MATCHES && traits->prints_text &&
           plan->settings->withhold_invalid_utf8 && !patterns_are_utf8(&plan->settings->patterns);
}

static void plan_matches(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    const struct patterns *patterns = &settings->patterns;
    const struct report_traits *traits = &plan->form.traits;
    struct criteria *criteria = &plan->criteria;
    const struct span bytes = patterns_joined(patterns);
    const bool only_matches =
        traits->result == RESULT_MATCHES || traits->result == RESULT_MATCH_COUNT;
    const bool prints_matches = traits->result == RESULT_MATCHES && traits->prints_text;

    criteria->checks_matches =
        prints_matches && (withholds_matches(plan) || settings->window > 0 ||
                           settings->match.loose || span_length_before(bytes, '\0') < bytes.length);

    /* Overlapping occurrences that are only counted need not be listed one by one, unless -m counts
     * them. Dividing such a count among the patterns takes a step for each, which is too slow to do
     * for each file. */
    if (criteria->choice == MATCH_OVERLAPPING && !traits->tallies_each_file &&
        (!criteria->calls_formatter || traits->tallies_patterns) &&
        (criteria->has_lines || plan->max_count == UNLIMITED))
        criteria->choice = MATCH_OVERLAPPING_COUNTED;

    /* Under -v only context lines have matches, so there are none to count. */
    criteria->lists_matches = (only_matches || traits->lists_matches || settings->stats) &&
                              patterns->count > patterns->empty_count &&
                              (criteria->calls_formatter || !criteria->invert) &&
                              !criteria->needs_only_first_line;
}

static void plan_needs(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    struct criteria *criteria = &plan->criteria;
    const enum report_result report = plan->form.traits.result;
    const bool has_range = settings->range_start > 0 || settings->range_end != UNLIMITED;
    const bool has_limit = plan->max_count != UNLIMITED;
    const struct {
        bool is_in_use;
        need_set needs;
    } features[] = {
        {report != RESULT_MATCHES && report != RESULT_MATCH_COUNT, NEED_SELECTION},
        {withholds_matches(plan), NEED_SELECTION},
        {criteria->invert || plan->has_empty_pattern, NEED_SELECTION | NEED_EMPTY_LINES},
        {criteria->clause_count > 1, NEED_WHOLE_LINES},
        {plan->matches_nuls, NEED_NULS},
        {settings->stats || plan->form.traits.counts_bytes, NEED_BYTE_COUNT},
        {criteria->lists_matches, NEED_MATCH_LIST},
        {criteria->numbers_lines, NEED_LINE_NUMBERS},
        {settings->style.columns, NEED_COLUMNS},
        {criteria->calls_formatter && hyperlink_has_column(&settings->style.link), NEED_COLUMNS},
        {has_limit, NEED_LIMIT},
        {settings->log.records != RECORDS_NONE, NEED_RECORDS},
        {settings->log.records == RECORDS_BY_FILE, NEED_ALL_EARLIER_TEXT},
        {criteria->spans_lines, NEED_SPANNING},
        {criteria->spans_lines && (has_limit || has_range), NEED_SELECTION},

        /* A match that is withheld from a line changes which lines are context. */
        {criteria->has_context && criteria->checks_matches, NEED_ALL_EARLIER_TEXT},
    };
    criteria->needs = chain_needs(criteria);
    for (size_t i = 0; i < sizeof features / sizeof *features; i++)
        criteria->needs |= features[i].is_in_use ? features[i].needs : 0;
    criteria->can_match_one_line = !(criteria->needs & (NEED_SPANNING | NEED_RECORDS)) &&
                                   !settings->match.ignore_accents && !settings->match.loose;
}

static struct line_filter make_line_filter(const struct search_settings *settings,
                                           const struct criteria *criteria)
{
    struct line_filter filter = {.ignores_case = settings->match.ignore_case,
                                 .terminator = criteria->terminator,
                                 .kernels = criteria->kernels};
    filter.count = matcher_required_literals(criteria->clauses[0].matcher, &settings->patterns,
                                             filter.strings, COUNT_OF(filter.strings));
    return filter;
}

static void plan_reading(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    const struct report_traits *traits = &plan->form.traits;
    struct criteria *criteria = &plan->criteria;
    const bool may_skip_binary =
        settings->binary_files == BINARY_FILES_SKIP || settings->skips_found_binaries;
    const bool detects_binary = settings->binary_files != BINARY_FILES_AS_TEXT &&
                                criteria->terminator != '\0' &&
                                (!traits->takes_nuls_as_text || may_skip_binary);
    criteria->suppresses_binary = plan->form.formatter.binary_notice != NULL;
    criteria->suppresses_nuls = detects_binary && criteria->suppresses_binary;
    criteria->withholds_invalid_utf8 = settings->withhold_invalid_utf8;
    plan->reading = (struct reader_settings){
        .block_size = settings->block_size ? settings->block_size
                                           : max_size(USUAL_BLOCK_SIZE, criteria->slice_size),
        .exact_blocks = settings->block_size > 0,
        .isa = settings->match.isa,
        .detect_binary = detects_binary,
        .keeps_nuls = settings->match.loose,
        .terminator = criteria->terminator,
    };
    if (settings->decode.strip_ansi)
        plan->line_filter = make_line_filter(settings, criteria);
    plan->decoding = settings->decode;
    plan->decoding.isa = settings->match.isa;
    plan->decoding.locate_offsets = settings->style.byte_offsets || traits->gives_offsets;
}

static void note_strategy(const struct criteria *criteria)
{
    for (size_t i = 0; debug_is_on && i < criteria->clause_count; i++) {
        const struct matcher_strategy strategy = matcher_strategy(criteria->clauses[i].matcher);
        DEBUG_NOTE(NULL, "clause %zu: %s%s, on %s", i + 1,
                   strategy.is_set ? "Aho-Corasick; filter: " : "KMP", strategy.filter,
                   isa_name(strategy.isa));
    }
}

void plan_make(struct plan *plan, const struct search_settings *settings, bool discards_output)
{
    *plan = (struct plan){.settings = settings,
                          .form = settings->form ? *settings->form
                                                 : report_form(settings->report, &settings->style)};
    plan->requested = plan->form;
    plan->discards_output = discards_output && plan->requested.traits.result != RESULT_ONLY_NAME;
    if (plan->discards_output)
        plan->form = report_form(REPORT_NOTHING, &settings->style);
    report_complete(&plan->form);
    plan_selection(plan);
    plan_report(plan);
    plan_matches(plan);
    plan_needs(plan);
    plan_reading(plan);
    note_strategy(&plan->criteria);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->criteria.clause_count; i++)
        matcher_free(plan->criteria.clauses[i].matcher);
    free(plan->criteria.clauses);
}
