/* Each fast path lists the needs that it can meet. A need that is on no list therefore gets the
 * slow path, which meets them all. */
#include "search/route.h"

#include <stdio.h>

enum {
    HOLE_NEEDS = NEED_NULS | NEED_EMPTY_LINES,
    OUTPUT_NEEDS =
        NEED_OUTPUT | NEED_MATCH_LIST | NEED_LINE_NUMBERS | NEED_COLUMNS | NEED_BYTE_COUNT,
    OWN_LINE_NEEDS = NEED_SELECTION | NEED_WHOLE_LINES | NEED_LINE_TEXT | OUTPUT_NEEDS,

    MET_BY_CUT_AT_MATCHES = (OUTPUT_NEEDS & ~NEED_COLUMNS) | NEED_SPANNING | NEED_NULS,
    MET_BY_MATCH_SCAN = MET_BY_CUT_AT_MATCHES | NEED_COLUMNS | NEED_LIMIT | NEED_ALL_EARLIER_TEXT,
    MET_BY_CUT_AT_ANY_BYTE =
        NEED_SELECTION | NEED_COLUMNS | NEED_BYTE_COUNT | NEED_LIMIT | HOLE_NEEDS,
    MET_BY_BLOCKS = OWN_LINE_NEEDS | HOLE_NEEDS,
    MET_BY_FILTERING = (OWN_LINE_NEEDS & ~NEED_BYTE_COUNT) | NEED_LIMIT | NEED_NULS,
    MET_BY_CHUNKS = MET_BY_BLOCKS | NEED_LIMIT | OTHER_LINE_NEEDS,
    MET_WITHOUT_HOLES =
        OWN_LINE_NEEDS | NEED_LIMIT | NEED_CONTEXT | NEED_SPANNING | NEED_ALL_EARLIER_TEXT,
};

enum {
    /* For a smaller file, starting a thread costs more than it saves. Among other files the threads
     * are busy anyway, and would all have to wait until this file may print. */
    MIN_SPLIT_FILE = 4 * MIB,
    MIN_SPLIT_AMONG_FILES = 32 * MIB,

    /* A chunk must be long beside what it reads of its neighbours. */
    CHUNK_PER_CONTEXT = 16,
    CHUNK_PER_REACH = 32,
    MOST_CHUNKS_PER_REACH = 64, /* however small --block-size is */

    /* Long chunks take the locks and map pages less often. */
    BLOCKS_PER_LONG_CHUNK = 16,

    /* Fewer patterns are matched about as fast as a pipe or a decoder gives text. */
    MIN_PATTERNS_FOR_BLOCKS = 500,

    /* Each thread has a mapping of its own, and each change of one interrupts all the others. */
    MAX_MAPPING_THREADS = 4,
};

enum scan route_scan(const struct criteria *criteria)
{
    if (!criteria->has_lines || needs_only(criteria->needs, MET_BY_MATCH_SCAN))
        return SCAN_MATCHES;
    return criteria->needs & NEED_RECORDS ? SCAN_RECORDS : SCAN_LINES;
}

/* Occurrences that span lines can overlap in a chain, and which of them are matches depends on
 * where the chain begins. Where that affects the output, each cut between chunks must be checked
 * (overlaps.h). If it cannot be, the input needs all its earlier text, and so is not split. */
static need_set implied_needs(need_set needs, const struct input_kind *input, struct route *route)
{
    const need_set shows_run = route->scan == SCAN_MATCHES ? NEED_COLUMNS : NEED_MATCH_LIST;

    /* A stripped view is cut at lines, past which a match scan would report matches twice. */
    const bool overruns = route->scan == SCAN_MATCHES && input->is_stripped;
    if (!(needs & NEED_SPANNING && (needs & shows_run || overruns)))
        return 0;
    route->checks_cuts = route->scan == SCAN_LINES && !input->is_stripped;
    return route->checks_cuts ? 0 : NEED_ALL_EARLIER_TEXT;
}

static bool can_skip_holes(const struct plan *plan, need_set needs, const struct input_kind *input)
{
    const bool nuls_end_lines = (input->is_binary && !plan->reading.keeps_nuls) ||
                                (plan->criteria.has_lines && plan->criteria.terminator == '\0');

    /* A stream cannot go back into a hole to print the part of a line that lies there. */
    const bool may_print_hole = needs & NEED_CONTEXT || plan->criteria.window > 0 ||
                                (!nuls_end_lines && route_scan(&plan->criteria) != SCAN_MATCHES &&
                                 needs & (NEED_OUTPUT | NEED_LINE_TEXT));
    return (input->is_seekable || !may_print_hole) &&
           needs_only(needs, MET_WITHOUT_HOLES | (nuls_end_lines ? 0 : NEED_EMPTY_LINES));
}

/* The count of the last N lines equals that of the first N, so a search that prints no lines runs
 * as under -m. So does one for "binary file matches". */
static enum last_lines choose_last(const struct plan *plan, need_set needs,
                                   const struct input_kind *input, bool seeks)
{
    if (!plan->settings->selects_last || plan->max_count == 0 || plan->max_count == UNLIMITED ||
        !(needs & NEED_OUTPUT) || (input->is_binary && plan->criteria.suppresses_binary))
        return LAST_NOT_WANTED;
    return seeks && needs_only(needs, MET_BY_CHUNKS) ? LAST_FROM_END : LAST_BY_TAIL_BUFFER;
}

static enum access choose_access(const struct plan *plan, const struct input_kind *input,
                                 uint64_t length, bool skips_holes)
{
    const enum map_files wish = plan->settings->map_files;
    if (!input->is_seekable || input->is_stripped)
        return ACCESS_STREAM;
    if (input->is_binary || wish == MAP_NEVER)
        return ACCESS_READ;
    if (wish == MAP_ALWAYS)
        return ACCESS_MAP;
    return length < MAPPING_LEAST_CHEAP || skips_holes ? ACCESS_READ : ACCESS_MAP_IF_CACHED;
}

/* Cutting inside lines lets threads share even one long line. */
static enum cut choose_cut(const struct plan *plan, need_set needs, enum scan scan, bool is_whole)
{
    if (!plan->criteria.has_lines)
        return CUT_AT_MATCHES;
    if (is_whole && scan == SCAN_MATCHES && needs_only(needs, MET_BY_CUT_AT_MATCHES))
        return CUT_AT_MATCHES;
    if (is_whole && scan == SCAN_LINES && needs_only(needs, MET_BY_CUT_AT_ANY_BYTE))
        return CUT_AT_ANY_BYTE;
    return CUT_AT_LINES;
}

/* Returns 0 if the range is better left whole. */
static uint64_t choose_chunk_size(const struct plan *plan, need_set needs,
                                  const struct input_kind *input, uint64_t length)
{
    const struct criteria *criteria = &plan->criteria;
    if (plan_splits_by_request(plan))
        return max_u64(plan->settings->block_size,
                       min_u64(length, criteria->reach) / MOST_CHUNKS_PER_REACH);
    if (length < (input->is_one_of_several ? MIN_SPLIT_AMONG_FILES : MIN_SPLIT_FILE))
        return 0;
    const uint64_t line_length = needs & NEED_CONTEXT ? input->line_length : 0;
    const uint64_t context = saturating_add(criteria->before_context, criteria->after_context);
    if (line_length > 0 && context > length / line_length / CHUNK_PER_CONTEXT)
        return 0;
    return max_u64(plan->reading.block_size, max_u64((uint64_t)criteria->reach * CHUNK_PER_REACH,
                                                     context * line_length * CHUNK_PER_CONTEXT));
}

/* The scan must count the file's own lines as it goes, which it does not in a stripped view or when
 * it prints no text. And the output must be free to change its length, which under --sort=time and
 * --histogram it is not (timeline/frame.h). */
static bool can_number_relatively(const struct criteria *criteria, const struct input_kind *input)
{
    return !input->is_stripped && !(input->is_binary && criteria->suppresses_binary) &&
           !criteria->sorts_by_time && !criteria->counts_by_time;
}

static bool blocks_pay(const struct plan *plan, const struct input_kind *input)
{
    return !input->is_one_of_several && !input->is_archive_member &&
           (plan->settings->patterns.count >= MIN_PATTERNS_FOR_BLOCKS ||
            plan_splits_by_request(plan));
}

struct route route_choose(const struct plan *plan, const struct criteria *criteria,
                          const struct input_kind *input, uint64_t start, uint64_t end)
{
    const struct search_settings *settings = plan->settings;
    const bool is_whole = start == 0 && end == UNLIMITED;
    const uint64_t length = saturating_subtract(min_u64(end, input->size), start);
    struct route route = {.scan = route_scan(criteria)};
    const need_set needs = criteria->needs | implied_needs(criteria->needs, input, &route);

    /* Whether a --range's first group has a separator depends on all the file before it. */
    route.seeks = input->is_seekable && !(needs & NEED_CONTEXT && settings->range_start > 0);
    route.bisects = route.seeks && settings->log.is_sorted && settings->log.has_time_range &&
                    !(input->is_stripped && needs & NEED_RECORDS && needs & NEED_CONTEXT);
    route.skips_holes =
        input->is_sparse && !input->is_stripped && can_skip_holes(plan, needs, input);
    route.filters_lines = input->is_stripped && needs_only(needs, MET_BY_FILTERING);
    route.last = choose_last(plan, needs, input, route.seeks);
    route.access = choose_access(plan, input, length, route.skips_holes);
    route.allows_relative_numbers =
        needs & NEED_LINE_NUMBERS && can_number_relatively(criteria, input);

    /* A chunk that cannot print relative numbers is held whole while it counts its lines ahead. So
     * it has to be short, and then each thread would map all of the file. */
    const bool has_short_chunks = needs & NEED_LINE_NUMBERS && !route.allows_relative_numbers;
    route.max_mapping_threads = has_short_chunks ? 1 : MAX_MAPPING_THREADS;
    route.cut = choose_cut(plan, needs, route.scan, is_whole && !input->is_stripped);
    route.chunk_size = route.long_chunk_size = choose_chunk_size(plan, needs, input, length);
    if (!has_short_chunks && !plan_splits_by_request(plan))
        route.long_chunk_size =
            max_u64(route.chunk_size, (uint64_t)BLOCKS_PER_LONG_CHUNK * plan->reading.block_size);

    if (settings->threads == 1 || plan->max_count == 0)
        route.split = SPLIT_NONE;
    else if (route.seeks && needs_only(needs, MET_BY_CHUNKS) && !route.skips_holes &&
             route.chunk_size > 0 && length > route.chunk_size)
        route.split = SPLIT_CHUNKS;
    else if (!input->is_seekable && needs_only(needs, MET_BY_BLOCKS) && is_whole &&
             plan->criteria.has_lines && !input->has_offset_map && blocks_pay(plan, input))
        route.split = SPLIT_BLOCKS;
    return route;
}

void route_describe(const struct route *route, char description[ROUTE_DESCRIPTION_MAX])
{
    static const char *const accesses[] = {"streamed", "read", "mapped if cached", "mapped"};
    static const char *const scans[] = {"matches", "lines", "records"};
    static const char *const lasts[] = {"", "; from the end", "; into a tail buffer"};
    static const char *const splits[] = {"on one thread", "in chunks cut at ", "in blocks"};
    static const char *const cuts[] = {"lines", "matches", "any byte"};
    snprintf(description, ROUTE_DESCRIPTION_MAX, "%s%s%s%s; scanning for %s; %s%s",
             accesses[route->access], route->skips_holes ? ", crossing its holes" : "",
             route->bisects ? "; bisected" : "", lasts[route->last], scans[route->scan],
             splits[route->split], route->split == SPLIT_CHUNKS ? cuts[route->cut] : "");
}
