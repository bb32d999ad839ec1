/* The automata are shown the rewritten text, and what they find there is mapped back. They know
 * nothing of the rewriting, so case, bounds and sets work as ever, and two spellings of one text
 * cannot give different answers.
 *
 * The text is rewritten a step ahead of the automata, into a buffer. Where the rewriter leaves
 * ASCII alone, and all that they can still look at is ASCII, they are shown the text itself. */
#include "match/rewrite/stage.h"

#include "match/rewrite/prefilter.h"
#include "match/slice.h"

#include <stdlib.h>

/* The most text that is rewritten but not yet searched, when it is time to rewrite more. */
enum { MOST_LAG = 1024 };

struct rewrite_stage {
    struct match_stream *stream; /* its offsets are those of the rewritten text */
    struct rewriter *rewriter;
    struct prefilter prefilter;
    struct edits edits;
    size_t longest_step; /* of rewriting */

    /* Rewriting begins with a lead-in, which gives the search's start its context. */
    enum { BEFORE_LEAD_IN, IN_LEAD_IN, SEARCHING } phase;
    uint64_t start;     /* of the search, in the text */
    uint64_t marked_to; /* in the text */
    uint64_t listed_to; /* the end of the last match, in the text */
    uint64_t *marks;    /* for a slice of rewritten text */

    uint64_t unchanged_from; /* the rewritten text is the text itself from here on */
    bool uses_buffer;
    uint8_t *buffer;
    uint64_t buffer_start;
    size_t most_kept; /* in the buffer, of earlier steps */
};

size_t rewrite_stage_reach(const struct rewriter_kind *kind, size_t rewritten_reach)
{
    return rewritten_reach * kind->most_shrinking + REWRITER_LOOK_BACK;
}

static bool make_prefilter(struct rewrite_stage *stage, const struct matcher *matcher)
{
    stage->prefilter = (struct prefilter){.margin = matcher->automaton_reach,
                                          .terminator = matcher->settings.terminator};
    if (matcher->has_keys)
        stage->prefilter.candidates =
            candidates_new(&matcher->keys, stage->rewriter, &matcher->fold, matcher->settings.isa,
                           stage->longest_step);
    return !matcher->has_keys || stage->prefilter.candidates;
}

struct rewrite_stage *rewrite_stage_new(struct match_stream *stream)
{
    const struct matcher *matcher = stream->matcher;
    const struct rewriter_kind *kind = matcher->rewriter;
    const size_t slice_size = matcher_slice_size(matcher);
    struct rewrite_stage *stage = calloc(1, sizeof *stage);
    if (!stage)
        return NULL;
    stage->stream = stream;
    stage->rewriter = kind->create(&matcher->settings);
    stage->longest_step = slice_size + MOST_LAG;
    stage->most_kept = matcher->automaton_reach + rewriter_room(kind, REWRITER_LOOK_BACK);
    stage->marks = malloc(bits_words(slice_size) * sizeof *stage->marks);
    stage->buffer = malloc(2 * stage->most_kept + rewriter_room(kind, stage->longest_step));

    /* Each kept byte may have an edit of its own and one that drops text, and as many again may be
     * waiting to be forgotten. */
    const size_t most_edits = 4 * (matcher->automaton_reach + MOST_LAG) + stage->longest_step;
    if (stage->rewriter && stage->marks && stage->buffer && edits_init(&stage->edits, most_edits) &&
        make_prefilter(stage, matcher))
        return stage;
    rewrite_stage_free(stage);
    return NULL;
}

void rewrite_stage_free(struct rewrite_stage *stage)
{
    if (!stage)
        return;
    if (stage->rewriter)
        stage->rewriter->kind->destroy(stage->rewriter);
    candidates_free(stage->prefilter.candidates);
    edits_free(&stage->edits);
    free(stage->marks);
    free(stage->buffer);
    free(stage);
}

void rewrite_stage_start(struct rewrite_stage *stage, uint64_t offset)
{
    stage->phase = BEFORE_LEAD_IN;
    stage->start = stage->marked_to = stage->listed_to = offset;
}

/* What the automata may see of the text that has been rewritten. */
static struct window rewritten_window(const struct rewrite_stage *stage,
                                      const struct window *window)
{
    const uint64_t text_end = stage->rewriter->text_offset;
    const uint64_t end = stage->rewriter->rewritten_offset;
    const bool final = window->final && text_end == window->end;
    if (stage->uses_buffer)
        return (struct window){stage->buffer, stage->buffer_start, end, final};
    const uint64_t length = min_u64(end - stage->unchanged_from, text_end - window->start);
    return (struct window){window_at(window, text_end - length), end - length, end, final};
}

static void begin_lead_in(struct rewrite_stage *stage, const struct window *window)
{
    uint64_t from = max_u64(window->start, saturating_subtract(stage->start, REWRITER_LOOK_BACK));
    from += bytes_through_last(window_span(window, from, stage->start),
                               stage->stream->matcher->settings.terminator);
    stage->rewriter->text_offset = stage->rewriter->rewritten_offset = from;
    stage->rewriter->kind->reset(stage->rewriter);
    stage->prefilter.needed_to = from;
    edits_restart(&stage->edits, from);
    slice_restart(stage->stream, from);
    stage->unchanged_from = from;
    stage->uses_buffer = false;
    stage->phase = IN_LEAD_IN;
}

/* The search begins with the first unit that does not start too early. */
static void end_lead_in(struct rewrite_stage *stage)
{
    const struct edit edit = edits_at_text(&stage->edits, stage->start);
    const bool is_cut = edit.text_start < stage->start;
    slice_restart(stage->stream, is_cut ? edit.rewritten_end : edit.rewritten_start);
    stage->phase = SEARCHING;
}

/* Returns where the next step's rewritten text goes, after all from `needed` on. */
static uint8_t *make_room(struct rewrite_stage *stage, const struct window *window, uint64_t needed)
{
    const struct window old = rewritten_window(stage, window);
    if (!stage->uses_buffer || old.end - old.start > 2 * stage->most_kept) {
        const struct span kept = window_span(&old, max_u64(needed, old.start), old.end);
        memmove(stage->buffer, kept.bytes, kept.length);
        stage->buffer_start = old.end - kept.length;
        stage->uses_buffer = true;
    }
    return stage->buffer + (size_t)(old.end - stage->buffer_start);
}

/* Goes on to `goal` without copying, if the text up to there is ASCII. */
static bool pass_ascii(struct rewrite_stage *stage, const struct window *window, uint64_t goal)
{
    /* The byte after the goal tells whether a mark follows. */
    struct rewriter *rewriter = stage->rewriter;
    const struct span text =
        window_span(window, rewriter->text_offset, min_u64(goal + 1, window->end));
    if (!utf8_is_ascii(text))
        return false;
    const uint8_t terminator = stage->stream->matcher->settings.terminator;
    const bool takes_last =
        goal == window->end && (window->final || *window_at(window, goal - 1) == terminator);
    rewriter->text_offset += text.length - !takes_last;
    rewriter->rewritten_offset += text.length - !takes_last;
    rewriter->kind->reset(rewriter);
    stage->prefilter.needed_to =
        rewriter->rewritten_offset + stage->stream->matcher->automaton_reach;
    return true;
}

/* Rewrites one more step of the window. False if it holds no more whole units. */
static bool rewrite_more(struct rewrite_stage *stage, const struct window *window)
{
    const struct matcher *matcher = stage->stream->matcher;
    struct rewriter *rewriter = stage->rewriter;
    const uint64_t from = rewriter->text_offset;
    if (from >= window->end)
        return false;
    /* A usual step fits one slice. Vectors load fastest from the start of a cache line, so the next
     * starts at one. But a short rest is not left for a step of its own. */
    const size_t step =
        matcher_slice_size(matcher) - MOST_LAG - (uintptr_t)window_at(window, from) % WORD_BITS;
    const uint64_t goal = window->end - from <= stage->longest_step ? window->end : from + step;
    const uint64_t needed = saturating_subtract(stage->stream->position, matcher->automaton_reach);
    edits_forget(&stage->edits, needed);

    if (rewriter->kind->only_strips_accents &&
        (!stage->uses_buffer || stage->unchanged_from <= needed) &&
        pass_ascii(stage, window, goal)) {
        stage->uses_buffer = false;
    } else {
        prefilter_rewrite(&stage->prefilter, rewriter, window, goal,
                          make_room(stage, window, needed), &stage->edits);
        stage->unchanged_from = stage->edits.last.rewritten_end;
    }
    return rewriter->text_offset > from;
}

/* False while the window has not reached the start of the search. */
static bool lead_in(struct rewrite_stage *stage, const struct window *window)
{
    if (stage->phase == BEFORE_LEAD_IN && window->end >= stage->start)
        begin_lead_in(stage, window);
    if (stage->phase == IN_LEAD_IN) {
        rewrite_more(stage, window);
        if (stage->rewriter->text_offset >= stage->start)
            end_lead_in(stage);
    }
    return stage->phase == SEARCHING;
}

uint64_t rewrite_stage_slice_end(struct rewrite_stage *stage, const struct window *window)
{
    if (!lead_in(stage, window))
        return stage->marked_to;
    do {
        const struct window rewritten = rewritten_window(stage, window);
        const uint64_t end =
            edits_text_offset(&stage->edits, slice_next_end(stage->stream, &rewritten));
        if (end > stage->marked_to)
            return min_u64(end, stage->marked_to + matcher_slice_size(stage->stream->matcher));
    } while (rewrite_more(stage, window));
    return stage->marked_to;
}

/* A last line of nothing but accents leaves the automata no byte to mark. */
static bool ends_with_dropped_line(const struct rewrite_stage *stage, const struct window *window,
                                   uint64_t end)
{
    const struct edit *last = &stage->edits.last;
    return window->final && end == window->end && last->text_end == end && last->text_start < end &&
           last->rewritten_start == last->rewritten_end;
}

bool rewrite_stage_mark(struct rewrite_stage *stage, const struct window *window, uint64_t end,
                        uint64_t *marks)
{
    struct match_stream *stream = stage->stream;
    const struct edits *edits = &stage->edits;
    const struct window rewritten = rewritten_window(stage, window);
    const uint64_t start = stage->marked_to;
    const uint64_t rewritten_start = stream->position;
    const uint64_t rewritten_end = edits_at_text(edits, end).rewritten_start;
    stage->marked_to = end;
    if (edits->last.text_end <= start)
        return marking_mark(stream, &rewritten, rewritten_end, marks);

    const size_t length = (size_t)saturating_subtract(rewritten_end, rewritten_start);
    bool any = length > 0 && marking_mark(stream, &rewritten, rewritten_end, stage->marks);
    bits_clear_all(marks, (size_t)(end - start));
    for (size_t bit = 0; any && (bit = bits_next(stage->marks, bit, length)) < length; bit++) {
        const uint64_t offset = edits_text_offset(edits, rewritten_start + bit);
        bits_set(marks, (size_t)saturating_subtract(offset, start));
    }
    if (stream->matcher->first_empty != MATCHER_NO_PATTERN && end > start &&
        ends_with_dropped_line(stage, window, end)) {
        bits_set(marks, (size_t)(end - 1 - start));
        any = true;
    }
    return any;
}

struct mapping {
    struct rewrite_stage *stage;
    enum match_choice choice;
    struct match_consumer consumer;
};

/* A match takes in the whole of each unit that it touches. So whether two overlap is decided here,
 * in the text, where a search that starts between them comes to the same choice. */
static void map_back(void *context, const struct match *matches, size_t count)
{
    const struct mapping *mapping = context;
    struct rewrite_stage *stage = mapping->stage;
    for (size_t next = 0; next < count;) {
        struct match batch[BATCH_SIZE];
        size_t kept = 0;
        for (; next < count && kept < BATCH_SIZE; next++) {
            const struct match *match = &matches[next];
            const uint64_t last = match->start + match->length - 1;
            const uint64_t end = edits_at_rewritten(&stage->edits, last).text_end;
            const uint64_t start = edits_text_offset(&stage->edits, match->start);
            if (mapping->choice == MATCH_LEFTMOST_LONGEST && start < stage->listed_to)
                continue;
            stage->listed_to = end;
            batch[kept++] = (struct match){start, (uint32_t)(end - start), match->pattern};
        }
        if (kept > 0)
            mapping->consumer.take(mapping->consumer.context, batch, kept);
    }
}

uint64_t rewrite_stage_list(struct rewrite_stage *stage, const struct window *window,
                            enum match_choice choice, struct match_consumer consumer)
{
    if (!lead_in(stage, window))
        return window->final ? window->end : stage->start;
    struct mapping mapping = {stage, choice, consumer};
    uint64_t settled = 0;
    do {
        const struct window rewritten = rewritten_window(stage, window);
        settled =
            choosing_list(stage->stream, &rewritten,
                          choice == MATCH_LEFTMOST_LONGEST ? MATCH_LONGEST_AT_EACH_START : choice,
                          (struct match_consumer){map_back, &mapping});
    } while (rewrite_more(stage, window));
    return window->final ? window->end : edits_text_offset(&stage->edits, settled);
}
