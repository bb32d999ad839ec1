#include "search/plan.h"

#include "base/memory.h"

#include <stdlib.h>

/* Large enough to spread the cost of a system call, small enough to stay in the level 2 cache. */
enum { USUAL_BLOCK_SIZE = 256 * KIB };

static void add_clause(struct plan *plan, const struct patterns *patterns, bool is_forbidden)
{
    struct match_settings match = plan->settings->match;
    if (plan->clause_count > 0 && match.bounds == MATCH_WHOLE_LINES)
        match.bounds = MATCH_ANYWHERE;
    struct matcher *matcher = matcher_compile(patterns, &match);
    plan->clauses[plan->clause_count++] = (struct clause){matcher, is_forbidden};
    plan->reach = max_size(plan->reach, matcher_reach(matcher));
    plan->slice_size = max_size(plan->slice_size, matcher_slice_size(matcher));
}

static void compile_clauses(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    plan->clauses = memory_allocate(settings->required_count + 2, sizeof *plan->clauses);
    add_clause(plan, &settings->patterns, false);
    for (size_t i = 0; i < settings->required_count; i++)
        add_clause(plan, &settings->required[i], false);
    if (settings->forbidden.count > 0)
        add_clause(plan, &settings->forbidden, true);
}

static const struct formatter *formatter_for(enum report report)
{
    switch (report) {
    case REPORT_LINES:
        return &line_formatter;
    case REPORT_MATCHES:
        return &excerpt_formatter;
    case REPORT_OFFSETS:
        return &offset_formatter;
    case REPORT_HEX:
        return &hex_formatter;
    case REPORT_JSON:
        return &json_formatter;
    case REPORT_VIMGREP:
        return &vimgrep_formatter;
    case REPORT_COUNT_EACH:
        return &pattern_formatter;
    default:
        return NULL;
    }
}

static bool has_non_ascii(struct span bytes)
{
    for (size_t i = 0; i < bytes.length; i++)
        if (bytes.bytes[i] >= 0x80)
            return true;
    return false;
}

static void choose_walk(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    const struct patterns *patterns = &settings->patterns;
    const struct span bytes = patterns_joined(patterns);
    const bool only_hits =
        plan->report == REPORT_MATCH_COUNT || (plan->formatter && !plan->formatter->end_line);
    const bool withholds_hits = plan->report == REPORT_MATCHES && settings->withhold_invalid_utf8 &&
                                !patterns_are_utf8(patterns);

    plan->judges_hits =
        plan->report == REPORT_MATCHES &&
        (withholds_hits || settings->window > 0 || span_length_before(bytes, '\0') < bytes.length);
    plan->ignores_lines =
        !settings->match.has_lines ||
        (only_hits && !settings->invert && !plan->has_context && plan->clause_count == 1 &&
         patterns->empty_count == 0 && !withholds_hits);

    const bool shows_hits =
        plan->report == REPORT_JSON || plan->report == REPORT_VIMGREP ||
        (plan->report == REPORT_LINES && (settings->style.colour || settings->style.columns));
    plan->lists_hits =
        (only_hits || shows_hits || settings->stats) && patterns->count > patterns->empty_count &&
        (plan->formatter || !settings->invert) && plan->report < REPORT_FILES_WITH_MATCH;
}

static void choose_reading(struct plan *plan)
{
    const struct search_settings *settings = plan->settings;
    const bool judges_binary =
        settings->binary_files != BINARY_FILES_AS_TEXT && settings->match.terminator != '\0' &&
        (plan->report != REPORT_OFFSETS || settings->binary_files == BINARY_FILES_SKIP);
    plan->hides_nuls = judges_binary && plan->prints_text;
    plan->reading = (struct reader_settings){
        .block_size = settings->block_size ? settings->block_size
                                           : max_size(USUAL_BLOCK_SIZE, plan->slice_size),
        .exact_blocks = settings->block_size > 0,
        .detect_binary = judges_binary,
        .terminator = settings->match.terminator,
    };
    plan->decoding = settings->decode;
    plan->decoding.locate_offsets = settings->style.byte_offsets || plan_has_range(plan) ||
                                    plan->report == REPORT_OFFSETS || plan->report == REPORT_JSON;
}

void plan_make(struct plan *plan, const struct search_settings *settings, bool discards_output)
{
    const enum report report = discards_output ? REPORT_NOTHING : settings->report;
    *plan = (struct plan){
        .settings = settings,
        .scan = scan_kernels_for(settings->match.isa),
        .report = report,
        .formatter = formatter_for(report),
        .max_count =
            min_u64(settings->max_count, report >= REPORT_FILES_WITH_MATCH ? 1 : SEARCH_UNLIMITED),
        .prints_text = report == REPORT_LINES || report == REPORT_MATCHES ||
                       report == REPORT_JSON || report == REPORT_VIMGREP,
    };
    plan->wants_hint = settings->encoding_hints && !settings->invert && !plan_has_range(plan);
    plan->has_context = settings->has_context && plan->prints_text;
    plan->numbers_lines =
        report == REPORT_JSON || (settings->style.line_numbers && plan->formatter);
    plan->pattern_is_non_ascii = plan->wants_hint &&
                                 has_non_ascii(patterns_joined(&settings->patterns)) &&
                                 patterns_are_utf8(&settings->patterns);
    compile_clauses(plan);
    choose_walk(plan);
    choose_reading(plan);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->clause_count; i++)
        matcher_free(plan->clauses[i].matcher);
    free(plan->clauses);
}
