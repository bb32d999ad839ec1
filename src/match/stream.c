/* A plain stream goes straight to the automata. Two options each put a stage before them: one that
 * strips accents, and before that one which marks the lines of occurrences that span several. */
#include "match/multiline.h"
#include "match/slice.h"
#include "match/unaccented.h"

struct match_stream *match_stream_new(const struct matcher *matcher)
{
    struct match_stream *stream = calloc(1, sizeof *stream);
    bool ready = stream && slice_room_init(stream, matcher);
    if (ready && matcher->settings.ignore_accents) {
        stream->unaccented = unaccented_new(stream);
        ready = stream->unaccented != NULL;
    }
    if (ready && matcher_spans_lines(matcher)) {
        stream->multiline = multiline_new(stream);
        ready = stream->multiline != NULL;
    }
    if (ready)
        return stream;
    match_stream_free(stream);
    return NULL;
}

void match_stream_free(struct match_stream *stream)
{
    if (!stream)
        return;
    multiline_free(stream->multiline);
    unaccented_free(stream->unaccented);
    slice_room_free(stream);
    free(stream);
}

void match_stream_be_patient(struct match_stream *stream)
{
    if (stream->multiline)
        multiline_be_patient(stream->multiline);
}

void match_stream_start(struct match_stream *stream, uint64_t offset)
{
    if (stream->multiline)
        multiline_start(stream->multiline, offset);
    if (stream->unaccented)
        unaccented_start(stream->unaccented, offset);
    else
        slice_restart(stream, offset);
}

uint64_t match_stream_slice_end(struct match_stream *stream, const struct window *window)
{
    if (stream->multiline)
        return multiline_slice_end(stream->multiline, window);
    if (stream->unaccented)
        return unaccented_slice_end(stream->unaccented, window);
    return slice_next_end(stream, window);
}

bool match_stream_mark(struct match_stream *stream, const struct window *window, uint64_t end,
                       uint64_t *marks)
{
    if (stream->multiline)
        return multiline_mark(stream->multiline, window, end, marks);
    if (stream->unaccented)
        return unaccented_mark(stream->unaccented, window, end, marks);
    return marking_mark(stream, window, end, marks);
}

uint64_t match_stream_list(struct match_stream *stream, const struct window *window,
                           enum match_choice choice, struct match_consumer consumer)
{
    if (stream->unaccented)
        return unaccented_list(stream->unaccented, window, choice, consumer);
    return choosing_list(stream, window, choice, consumer);
}

void match_stream_list_all(struct match_stream *stream, struct span text, enum match_choice choice,
                           struct match_consumer consumer)
{
    match_stream_start(stream, 0);
    match_stream_list(stream, &(struct window){text.bytes, 0, text.length, true}, choice, consumer);
}

uint64_t match_stream_steps(const struct match_stream *stream)
{
    return stream->kmp.steps + stream->set.steps;
}
