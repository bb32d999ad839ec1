/* The matchers only run forwards. So stretches are taken off the file's end, each twice as long as
 * the one before, and their selected lines counted until there are enough. A search like -m then
 * steps over those of the earliest stretch that are too many. */
#include "search/drive/last.h"

#include "base/debug.h"
#include "search/drive/pieces.h"

#include <inttypes.h>

enum { FIRST_STEP = 64 * KIB, LONGEST_STEP = 64 * MIB };

struct count {
    struct tally tally;
    uint64_t end; /* of the last line that was counted, if the allowance ran out */
};

static struct count count_selected(const struct errand *caller, struct stretch stretch,
                                   uint64_t allowance)
{
    struct errand errand = errand_make(&caller->post, caller->subject);
    errand.pass.allowance = allowance;
    const struct tally tally = pieces_search(&errand, stretch);
    return (struct count){tally, errand.pass.resume};
}

/* Returns the tally of all the stretches that were counted. */
static struct tally find_first_wanted(const struct errand *errand, struct stretch *stretch)
{
    const struct reader *reader = errand->pass.reader;
    const uint64_t wanted = errand->pass.allowance;
    const uint64_t floor = stretch->start;
    struct stretch part = {.start = min_u64(stretch->end, errand->input->size),
                           .cut = CUT_AT_LINES};
    struct tally sum = {0};
    uint64_t step = min_u64(FIRST_STEP, errand->post.run->plan.reading.block_size);

    /* A long step wastes work, unless it is mostly holes. Those cost as much however long it is. */
    const uint64_t longest_step = errand->pass.crosses_holes ? INT64_MAX : LONGEST_STEP;
    for (; part.start > floor && sum.selected < wanted && !reader->failure; step *= 2) {
        step = min_u64(step, longest_step);
        part.end = part.start;
        part.start = max_u64(floor, saturating_subtract(part.end, step));
        const struct tally tally = count_selected(errand, part, UNLIMITED).tally;
        tally_add(&sum, &tally);
        if (tally.selected > 0)
            stretch->start = part.start;
    }
    if (sum.selected > wanted && !reader->failure)
        stretch->start = count_selected(errand, part, sum.selected - wanted).end;
    return sum;
}

struct tally last_cut_down(struct errand *errand, struct stretch *stretch)
{
    struct subject *subject = errand->subject;
    struct pass *pass = &errand->pass;
    const uint64_t floor = max_u64(stretch->start, errand->input->start);
    struct criteria counting = *pass->criteria;
    criteria_only_count(&counting);
    subject->criteria = &counting;
    const struct tally sum = find_first_wanted(errand, stretch);
    subject->criteria = pass->criteria;

    stretch->is_opened = false;
    pass->allowance = min_u64(pass->allowance, sum.selected);
    pass->selects_from = subject->selects_from = stretch->start;
    if (pass->criteria->before_context > 0 && stretch->start > floor) {
        /* The line that the start falls in is one of the context, or else the first wanted. */
        struct text *text = &pass->reader->text;
        const uint64_t line = text_line_start(text, floor, stretch->start);
        uint64_t lines = pass->criteria->before_context;
        stretch->start = text_lines_back(text, floor, line, &lines);
    }
    DEBUG_NOTE(subject->assignment.name, "read back from the end over %" PRIu64 " bytes",
               sum.bytes);
    return (struct tally){
        .bytes = sum.bytes, .saw_match = sum.saw_match, .lacked_time = sum.lacked_time};
}
