/* To ignore accents, the automata are shown the text with its accents stripped, and what they find
 * there is carried back. They know nothing of it, so case, bounds and sets work as ever, and two
 * spellings of one text cannot give different answers.
 *
 * The text is stripped a little ahead of the automata, into a buffer. ASCII is its own stripped
 * form, so once all that they can still look at is ASCII, they are shown the text itself. */
#include "match/unaccented.h"

#include "match/fold/accents.h"
#include "match/slice.h"

#include <stdlib.h>

enum {
    /* Stripping begins this far before a search does. That covers a run of marks which was cut,
     * and then the few characters by which the bounds of a first match are judged. */
    RUN_UP = 512,

    /* The most text that is stripped but not yet searched, when it is time to strip more. */
    MOST_LAG = 1024,
};

struct unaccented {
    struct match_stream *stream; /* its offsets are those of the stripped text */
    struct stripper stripper;
    struct clusters clusters;
    size_t step; /* how much is stripped at a time */

    enum { BEFORE_RUN_UP, IN_RUN_UP, SEARCHING } phase;
    uint64_t start;     /* of the search, in the text */
    uint64_t marked_to; /* in the text */
    uint64_t listed_to; /* the end of the last match, in the text */
    uint64_t *marks;    /* for a slice of stripped text */

    uint64_t unchanged_from; /* the stripped text is the text itself from here on */
    bool uses_buffer;
    uint8_t *buffer;
    uint64_t buffer_start;
    size_t most_kept; /* in the buffer, of earlier steps */
};

size_t unaccented_reach(size_t stripped_reach)
{
    return stripped_reach * ACCENTS_MOST_SHRINKING + RUN_UP;
}

struct unaccented *unaccented_new(struct match_stream *stream)
{
    const struct matcher *matcher = stream->matcher;
    const size_t slice_size = matcher_slice_size(matcher);
    struct unaccented *front = calloc(1, sizeof *front);
    if (!front)
        return NULL;
    front->stream = stream;
    front->step = slice_size - MOST_LAG;
    front->most_kept = matcher->automaton_reach + stripper_room(RUN_UP);
    front->marks = malloc(bits_words(slice_size) * sizeof *front->marks);
    front->buffer = malloc(2 * front->most_kept + stripper_room(front->step));
    /* A cluster that is recorded has two bytes or more. */
    if (front->marks && front->buffer && stripper_init(&front->stripper, &matcher->settings) &&
        clusters_init(&front->clusters, 2 * front->most_kept + slice_size / 2))
        return front;
    unaccented_free(front);
    return NULL;
}

void unaccented_free(struct unaccented *front)
{
    if (!front)
        return;
    stripper_free(&front->stripper);
    clusters_free(&front->clusters);
    free(front->marks);
    free(front->buffer);
    free(front);
}

void unaccented_start(struct unaccented *front, uint64_t offset)
{
    front->phase = BEFORE_RUN_UP;
    front->start = front->marked_to = front->listed_to = offset;
}

/* What the automata may see of the text that has been stripped. */
static struct window stripped_window(const struct unaccented *front, const struct window *window)
{
    const uint64_t text_end = front->stripper.text_offset;
    const uint64_t end = front->stripper.stripped_offset;
    const bool final = window->final && text_end == window->end;
    if (front->uses_buffer)
        return (struct window){front->buffer, front->buffer_start, end, final};
    const uint64_t length = min_u64(end - front->unchanged_from, text_end - window->start);
    return (struct window){window_at(window, text_end - length), end - length, end, final};
}

static void begin_run_up(struct unaccented *front, const struct window *window)
{
    uint64_t from = max_u64(window->start, saturating_subtract(front->start, RUN_UP));
    from += bytes_through_last(window_span(window, from, front->start), front->stripper.terminator);
    stripper_restart(&front->stripper, from);
    clusters_restart(&front->clusters, from);
    slice_restart(front->stream, from);
    front->unchanged_from = from;
    front->uses_buffer = false;
    front->phase = IN_RUN_UP;
}

/* The search begins with the first cluster that does not start too early. */
static void end_run_up(struct unaccented *front)
{
    const struct cluster cluster = clusters_at_text(&front->clusters, front->start);
    const bool is_cut = cluster.text_start < front->start;
    slice_restart(front->stream, cluster.stripped_start + (is_cut ? cluster.stripped_length : 0));
    front->phase = SEARCHING;
}

/* Returns where the next step's stripped text goes, after all from `needed` on. */
static uint8_t *make_room(struct unaccented *front, const struct window *window, uint64_t needed)
{
    const struct window old = stripped_window(front, window);
    if (!front->uses_buffer || old.end - old.start > 2 * front->most_kept) {
        const struct span kept = window_span(&old, max_u64(needed, old.start), old.end);
        memmove(front->buffer, kept.bytes, kept.length);
        front->buffer_start = old.end - kept.length;
        front->uses_buffer = true;
    }
    return front->buffer + (size_t)(old.end - front->buffer_start);
}

/* Strips one more step of the window. False if it holds no more whole clusters. */
static bool strip_more(struct unaccented *front, const struct window *window)
{
    struct stripper *stripper = &front->stripper;
    const uint64_t from = stripper->text_offset;
    if (from >= window->end)
        return false;
    /* Vectors load fastest from the start of a cache line, so the next step starts at one. */
    const size_t step = front->step - (uintptr_t)window_at(window, from) % WORD_BITS;
    const uint64_t goal = min_u64(from + step, window->end);
    const uint64_t needed =
        saturating_subtract(front->stream->position, front->stream->matcher->automaton_reach);
    clusters_forget(&front->clusters, needed);

    if ((!front->uses_buffer || front->unchanged_from <= needed) &&
        stripper_pass_ascii(stripper, window, goal)) {
        front->uses_buffer = false;
    } else {
        uint8_t *into = make_room(front, window, needed);
        stripper_rewrite(stripper, window, goal, into, &front->clusters);
        const struct cluster last = clusters_last(&front->clusters);
        front->unchanged_from = last.stripped_start + last.stripped_length;
    }
    return stripper->text_offset > from;
}

/* False while the window has not reached the start of the search. */
static bool run_up(struct unaccented *front, const struct window *window)
{
    if (front->phase == BEFORE_RUN_UP && window->end >= front->start)
        begin_run_up(front, window);
    if (front->phase == IN_RUN_UP) {
        strip_more(front, window);
        if (front->stripper.text_offset >= front->start)
            end_run_up(front);
    }
    return front->phase == SEARCHING;
}

uint64_t unaccented_slice_end(struct unaccented *front, const struct window *window)
{
    if (!run_up(front, window))
        return front->marked_to;
    do {
        const struct window stripped = stripped_window(front, window);
        const uint64_t stripped_end = slice_next_end(front->stream, &stripped);
        const uint64_t end = clusters_at_stripped(&front->clusters, stripped_end).text_start;
        if (end > front->marked_to)
            return end;
    } while (strip_more(front, window));
    return front->marked_to;
}

/* A last line of nothing but accents leaves the automata no byte to mark. */
static bool ends_with_vanished_line(const struct unaccented *front, const struct window *window,
                                    uint64_t end)
{
    const struct cluster last = clusters_last(&front->clusters);
    return window->final && end == window->end && last.stripped_length == 0 &&
           last.text_length > 0 && cluster_text_end(last) == end;
}

bool unaccented_mark(struct unaccented *front, const struct window *window, uint64_t end,
                     uint64_t *marks)
{
    struct match_stream *stream = front->stream;
    const struct clusters *clusters = &front->clusters;
    const struct window stripped = stripped_window(front, window);
    const uint64_t start = front->marked_to;
    const uint64_t stripped_start = stream->position;
    const uint64_t stripped_end = clusters_at_text(clusters, end).stripped_start;
    front->marked_to = end;
    if (cluster_text_end(clusters_last(clusters)) <= start)
        return marking_mark(stream, &stripped, stripped_end, marks);

    const size_t length = (size_t)saturating_subtract(stripped_end, stripped_start);
    bool any = length > 0 && marking_mark(stream, &stripped, stripped_end, front->marks);
    bits_clear_all(marks, (size_t)(end - start));
    for (size_t bit = 0; any && (bit = bits_next(front->marks, bit, length)) < length; bit++) {
        const uint64_t offset = clusters_at_stripped(clusters, stripped_start + bit).text_start;
        bits_set(marks, (size_t)saturating_subtract(offset, start));
    }
    if (stream->matcher->first_empty != MATCHER_NO_PATTERN && end > start &&
        ends_with_vanished_line(front, window, end)) {
        bits_set(marks, (size_t)(end - 1 - start));
        any = true;
    }
    return any;
}

struct carrier {
    struct unaccented *front;
    enum match_choice choice;
    struct match_consumer consumer;
};

/* A match takes in the whole of each cluster that it touches. Where two that may not overlap share
 * one, it goes to the first. */
static void carry_back(void *context, const struct match *matches, size_t count)
{
    const struct carrier *carrier = context;
    struct unaccented *front = carrier->front;
    for (size_t next = 0; next < count;) {
        struct match batch[BATCH_SIZE];
        size_t kept = 0;
        for (; next < count && kept < BATCH_SIZE; next++) {
            const struct match *match = &matches[next];
            const uint64_t last = match->start + match->length - 1;
            const uint64_t end = cluster_text_end(clusters_at_stripped(&front->clusters, last));
            uint64_t start = clusters_at_stripped(&front->clusters, match->start).text_start;
            if (carrier->choice == MATCH_LEFTMOST_LONGEST)
                start = max_u64(start, front->listed_to);
            front->listed_to = end;
            if (start < end)
                batch[kept++] = (struct match){start, (uint32_t)(end - start), match->pattern};
        }
        if (kept > 0)
            carrier->consumer.take(carrier->consumer.context, batch, kept);
    }
}

uint64_t unaccented_list(struct unaccented *front, const struct window *window,
                         enum match_choice choice, struct match_consumer consumer)
{
    if (!run_up(front, window))
        return window->final ? window->end : front->start;
    struct carrier carrier = {front, choice, consumer};
    uint64_t settled = 0;
    do {
        const struct window stripped = stripped_window(front, window);
        const bool is_in_step = cluster_text_end(clusters_last(&front->clusters)) <= front->start &&
                                front->stripper.text_offset == front->stripper.stripped_offset;
        settled =
            choosing_list(front->stream, &stripped, choice,
                          is_in_step ? consumer : (struct match_consumer){carry_back, &carrier});
    } while (strip_more(front, window));
    return window->final ? window->end : clusters_at_stripped(&front->clusters, settled).text_start;
}
