#include "search/summary.h"

#include "base/clock.h"
#include "output/json.h"

#include <inttypes.h>
#include <stdio.h>

struct outlet_sink {
    struct sink sink;
    struct outlet *outlet;
};

static void drain(struct sink *sink)
{
    outlet_write(((struct outlet_sink *)sink)->outlet, sink_take(sink));
}

static void print_each_count(const struct run *run, struct sink *sink)
{
    const struct patterns *patterns = &run->plan.settings->patterns;
    for (size_t i = 0; i < patterns->count; i++) {
        if (matcher_is_repeat(run->plan.clauses[0].matcher, i))
            continue;
        const struct span pattern = patterns_get(patterns, i);
        sink_number(sink, run->pattern_counts[i], 0);
        sink_byte(sink, '\t');
        if (run->plan.settings->match.has_lines)
            sink_write(sink, pattern);
        else
            sink_hex(sink, pattern);
        sink_byte(sink, '\n');
    }
}

void summary_print(struct run *run, const struct tally *tally, uint64_t nanoseconds)
{
    const enum report report = run->plan.report;
    uint8_t buffer[4 * KIB];
    struct outlet_sink output = {{buffer, buffer, buffer + sizeof buffer, .drain = drain},
                                 &run->outlet};
    if (report == REPORT_COUNT_EACH) {
        print_each_count(run, &output.sink);
    } else if (report == REPORT_JSON) {
        json_summary(&output.sink,
                     &(struct json_statistics){nanoseconds, tally->files, tally->files_selected,
                                               tally->bytes, tally->printed, tally->selected,
                                               tally->matches});
    } else if (run->plan.settings->total) {
        sink_number(&output.sink, report == REPORT_LINE_COUNT ? tally->selected : tally->matches,
                    0);
        sink_byte(&output.sink, '\n');
    }
    drain(&output.sink);
}

static const char *plural(uint64_t count, const char *ending)
{
    return count == 1 ? "" : ending;
}

void summary_print_stats(const struct run *run, const struct tally *tally, uint64_t nanoseconds)
{
    fprintf(stderr,
            "%" PRIu64 " file%s searched, %" PRIu64 " with a match\n"
            "%" PRIu64 " byte%s\n"
            "%" PRIu64 " match%s\n"
            "%.6f seconds\n"
            "%zu thread%s\n"
            "instruction set %s\n",
            tally->files, plural(tally->files, "s"), tally->files_selected, tally->bytes,
            plural(tally->bytes, "s"), tally->matches, plural(tally->matches, "es"),
            (double)nanoseconds / NANOSECONDS_PER_SECOND, run->threads_used,
            plural(run->threads_used, "s"), isa_name(run->plan.settings->match.isa));
}
