#include "match/stream.h"

#include "base/utf8.h"
#include "match/compiled.h"
#include "match/starts.h"

enum { BATCH_SIZE = 256 };

struct match_stream {
    const struct matcher *matcher;
    uint64_t position;
    uint64_t folded_position; /* the automata count in folded bytes */

    struct fold_state fold;
    struct kmp_state kmp;
    struct aho_corasick_state set;
    uint64_t *bitmap;
    uint32_t *indices;
    uint32_t *ends;

    struct starts starts;
    uint32_t *chain;     /* the patterns that occur at one start */
    uint64_t chosen_end; /* of the last leftmost match, in folded bytes */
    struct match batch[BATCH_SIZE];
};

struct match_stream *match_stream_new(const struct matcher *matcher)
{
    struct match_stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return NULL;
    const size_t slice_size = matcher_slice_size(matcher);
    const size_t room = slice_size * (matcher->fold.changes_lengths ? FOLD_MOST_GROWTH : 1) + 2;
    stream->matcher = matcher;
    stream->bitmap = malloc(2 * bits_words(room) * sizeof *stream->bitmap);
    stream->indices = malloc(room * sizeof *stream->indices);
    stream->ends = malloc(room * sizeof *stream->ends);
    bool ready = stream->bitmap && stream->indices && stream->ends;

    if (matcher->is_set) {
        stream->set =
            (struct aho_corasick_state){.bitmap = stream->bitmap,
                                        .opener_bitmap = stream->bitmap + bits_words(room),
                                        .accepted = stream->indices};
        stream->chain = calloc(min_size(matcher->longest, matcher->set.trie.ending_count) + 1,
                               sizeof *stream->chain);
        ready = ready && stream->chain && starts_init(&stream->starts, room + matcher->longest);
    } else {
        stream->kmp = (struct kmp_state){.learner.probes = matcher->kmp.first_probes,
                                         .bitmap = stream->bitmap,
                                         .candidates = stream->indices};
    }
    if (matcher->settings.ignore_case)
        ready =
            ready && fold_state_init(&stream->fold, &matcher->fold, slice_size, matcher->longest);
    if (!ready) {
        match_stream_free(stream);
        return NULL;
    }
    return stream;
}

void match_stream_free(struct match_stream *stream)
{
    if (!stream)
        return;
    fold_state_free(&stream->fold);
    starts_free(&stream->starts);
    free(stream->chain);
    free(stream->bitmap);
    free(stream->indices);
    free(stream->ends);
    free(stream);
}

void match_stream_start(struct match_stream *stream, uint64_t offset)
{
    while (starts_take(&stream->starts, UINT64_MAX))
        continue;
    stream->position = stream->folded_position = offset;
    stream->starts.next = stream->chosen_end = offset;
    stream->kmp.matched = 0;
    stream->set.state = 0;
    fold_restart(&stream->fold);
}

uint64_t match_stream_steps(const struct match_stream *stream)
{
    return stream->kmp.steps + stream->set.steps;
}

uint64_t match_stream_slice_end(const struct match_stream *stream, const struct window *window)
{
    const struct match_settings *settings = &stream->matcher->settings;
    if (window->end <= stream->position)
        return stream->position;
    const struct span rest = window_span(window, stream->position, window->end);
    struct span slice = rest;

    if (!stream->matcher->bounds.allow_all && !window->final) {
        slice.length -= min_size(rest.length, UTF8_MAX);
        slice.length += scan_through_last(span_after(rest, slice.length), settings->terminator);
    }
    /* Vectors load fastest from the start of a cache line, so the next slice starts at one. */
    const size_t most = matcher_slice_size(stream->matcher) - (uintptr_t)slice.bytes % WORD_BITS;
    slice.length = min_size(slice.length, most);
    if (settings->ignore_case && settings->charset.utf8 &&
        !(window->final && slice.length == rest.length))
        slice.length = utf8_whole_length(slice);
    return stream->position + slice.length;
}

/* One slice, on its way through the automaton. */
struct slice {
    struct window around; /* the text as it is, for judging bounds */
    uint64_t start;
    uint64_t folded_start;
    struct span folded;
};

static struct slice take_slice(struct match_stream *stream, const struct window *window,
                               uint64_t end)
{
    const struct matcher *matcher = stream->matcher;
    struct slice slice = {*window, stream->position, stream->folded_position,
                          window_span(window, stream->position, end)};
    if (matcher->settings.ignore_case) {
        fold_forget(&stream->fold, saturating_subtract(slice.folded_start, matcher->longest));
        slice.folded = fold_slice(&matcher->fold, &stream->fold, slice.folded, slice.folded_start);
    }
    stream->position = end;
    stream->folded_position += slice.folded.length;
    return slice;
}

ALWAYS_INLINE bool may_start(const struct match_stream *stream, const struct slice *slice,
                             uint64_t folded)
{
    return bounds_allow_start(&stream->matcher->bounds, &slice->around,
                              fold_text_offset(&stream->fold, folded));
}

ALWAYS_INLINE bool may_end(const struct match_stream *stream, const struct slice *slice,
                           uint64_t folded)
{
    return bounds_allow_end(&stream->matcher->bounds, &slice->around,
                            fold_text_offset(&stream->fold, folded));
}

/* Finds where KMP's pattern ends within its bounds. */
static size_t search_one(struct match_stream *stream, const struct slice *slice)
{
    const struct matcher *matcher = stream->matcher;
    uint32_t *ends = stream->ends;
    const size_t count = kmp_search(&matcher->kmp, &stream->kmp, slice->folded, ends);
    if (matcher->bounds.allow_all)
        return count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = slice->folded_start + ends[i];
        ends[kept] = ends[i];
        kept += (size_t)may_start(stream, slice, end - matcher->longest) &
                (size_t)may_end(stream, slice, end);
    }
    return kept;
}

/* Finds, for each line that has one, a place where some pattern of a set ends within its bounds. */
static size_t search_set_by_line(struct match_stream *stream, const struct slice *slice)
{
    const struct aho_corasick *set = &stream->matcher->set;
    uint32_t *ends = stream->ends;
    if (stream->matcher->bounds.allow_all)
        return aho_corasick_search(set, &stream->set, slice->folded, AN_END_IN_EACH_LINE, ends);

    const size_t count = aho_corasick_search(set, &stream->set, slice->folded, EVERY_END, ends);
    const struct ending *endings = set->trie.endings;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = slice->folded_start + ends[i];
        if (!may_end(stream, slice, end))
            continue;
        uint32_t ending = trie_ending(&set->trie, stream->set.accepted[i]);
        while (ending && !may_start(stream, slice, end - endings[ending].length))
            ending = endings[ending].suffix;
        ends[kept] = ends[i];
        kept += ending != 0;
    }
    return kept;
}

static bool mark_slice(struct match_stream *stream, const struct slice *slice, uint64_t *marks)
{
    const struct matcher *matcher = stream->matcher;
    if (!matcher->is_set && matcher->bounds.allow_all && fold_is_even(&stream->fold))
        return kmp_mark(&matcher->kmp, &stream->kmp, slice->folded, stream->ends, marks);

    const size_t count =
        matcher->is_set ? search_set_by_line(stream, slice) : search_one(stream, slice);
    bits_clear_all(marks, (size_t)(stream->position - slice->start));
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = fold_text_offset(&stream->fold, slice->folded_start + stream->ends[i]);
        bits_set(marks, (size_t)(end - 1 - slice->start));
    }
    return count > 0;
}

bool match_stream_mark(struct match_stream *stream, const struct window *window, uint64_t end,
                       uint64_t *marks)
{
    const struct matcher *matcher = stream->matcher;
    const struct slice slice = take_slice(stream, window, end);
    if (matcher->first_empty == MATCHER_NO_PATTERN)
        return mark_slice(stream, &slice, marks);

    if (matcher->bounds.allow_all) {
        bits_set_from(marks, 0, (size_t)(end - slice.start));
    } else {
        mark_slice(stream, &slice, marks);
        bounds_mark_empty(&matcher->bounds, &slice.around, slice.start, end, marks);
    }
    return true;
}

struct listing {
    struct match_stream *stream;
    enum match_choice choice;
    struct match_consumer consumer;
    size_t count; /* in the batch */
};

static void hand_over(struct listing *listing)
{
    struct match *batch = listing->stream->batch;
    const struct fold_state *fold = &listing->stream->fold;
    for (size_t i = 0; (fold->ahead != 0 || !fold_is_even(fold)) && i < listing->count; i++) {
        const uint64_t end = fold_text_offset(fold, batch[i].start + batch[i].length);
        batch[i].start = fold_text_offset(fold, batch[i].start);
        batch[i].length = (uint32_t)(end - batch[i].start);
    }
    if (listing->count > 0)
        listing->consumer.take(listing->consumer.context, batch, listing->count);
    listing->count = 0;
}

/* Returns the folded offset before which no more matches will start. */
static uint64_t list_one(struct listing *listing, const struct slice *slice)
{
    struct match_stream *stream = listing->stream;
    const size_t count = search_one(stream, slice);
    const uint32_t length = (uint32_t)stream->matcher->longest;
    const uint32_t pattern = stream->matcher->kmp_pattern;
    const uint64_t base = slice->folded_start - length;
    const bool takes_all =
        listing->choice == MATCH_OVERLAPPING || stream->matcher->kmp.nextval[length] == 0;

    for (size_t first = 0; first < count; first += BATCH_SIZE) {
        const uint32_t *ends = stream->ends + first;
        const size_t offered = min_size(count - first, BATCH_SIZE);
        uint64_t chosen_end = stream->chosen_end;
        size_t taken = 0;
        for (size_t i = 0; i < offered; i++) {
            const uint64_t start = base + ends[i];
            if (takes_all || start >= chosen_end) {
                stream->batch[taken++] = (struct match){start, length, pattern};
                chosen_end = start + length;
            }
        }
        stream->chosen_end = chosen_end;
        listing->count = taken;
        hand_over(listing);
    }
    return stream->folded_position - stream->kmp.matched;
}

ALWAYS_INLINE void add_match(struct listing *listing, uint64_t start, const struct ending *ending)
{
    listing->stream->batch[listing->count++] =
        (struct match){start, ending->length, ending->pattern};
    if (listing->count == BATCH_SIZE)
        hand_over(listing);
}

/* Every pattern that occurs at a start is a prefix of the longest one there. */
ALWAYS_INLINE void choose_at(struct listing *listing, const struct slice *slice, uint64_t start,
                             uint32_t longest)
{
    struct match_stream *stream = listing->stream;
    const struct ending *endings = stream->matcher->set.trie.endings;
    if (start < stream->chosen_end || !may_start(stream, slice, start))
        return;
    size_t count = 0;
    for (uint32_t ending = longest; ending; ending = endings[ending].prefix) {
        const uint64_t end = start + endings[ending].length;
        if (!may_end(stream, slice, end))
            continue;
        stream->chain[count++] = ending;
        if (listing->choice == MATCH_LEFTMOST_LONGEST) {
            stream->chosen_end = end;
            break;
        }
    }
    while (count > 0)
        add_match(listing, start, &endings[stream->chain[--count]]);
}

/* Where patterns nest, occurrences do not end in the order in which they start. */
static void choose_by_start(struct listing *listing, const struct slice *slice, size_t count,
                            uint64_t settled)
{
    struct match_stream *stream = listing->stream;
    const struct trie *trie = &stream->matcher->set.trie;
    struct starts starts = stream->starts;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = slice->folded_start + stream->ends[i];
        uint32_t ending = trie_ending(trie, stream->set.accepted[i]);
        for (; ending; ending = trie->endings[ending].suffix)
            starts_put(&starts, end - trie->endings[ending].length, ending);
    }
    for (uint32_t ending = 0; (ending = starts_take(&starts, settled));)
        choose_at(listing, slice, starts.next, ending);
    stream->starts = starts;
}

static void choose_in_order(struct listing *listing, const struct slice *slice, size_t count)
{
    struct match_stream *stream = listing->stream;
    const struct trie *trie = &stream->matcher->set.trie;
    const bool allows_all = stream->matcher->bounds.allow_all;
    for (size_t i = 0; i < count; i++) {
        const struct ending *ending = &trie->endings[trie_ending(trie, stream->set.accepted[i])];
        const uint64_t end = slice->folded_start + stream->ends[i];
        const uint64_t start = end - ending->length;
        if (start < stream->chosen_end ||
            !(allows_all || (may_start(stream, slice, start) && may_end(stream, slice, end))))
            continue;
        if (listing->choice == MATCH_LEFTMOST_LONGEST)
            stream->chosen_end = end;
        add_match(listing, start, ending);
    }
}

static uint64_t list_set(struct listing *listing, const struct slice *slice)
{
    struct match_stream *stream = listing->stream;
    const struct aho_corasick *set = &stream->matcher->set;
    const size_t count =
        aho_corasick_search(set, &stream->set, slice->folded, EVERY_END, stream->ends);
    uint64_t settled = stream->folded_position;
    if (!slice->around.final || stream->position < slice->around.end)
        settled -= trie_depth_of(&set->trie, stream->set.state);

    if (set->trie.has_nesting)
        choose_by_start(listing, slice, count, settled);
    else
        choose_in_order(listing, slice, count);
    hand_over(listing);
    return settled;
}

uint64_t match_stream_list(struct match_stream *stream, const struct window *window,
                           enum match_choice choice, struct match_consumer consumer)
{
    struct listing listing = {stream, choice, consumer, 0};
    uint64_t end = match_stream_slice_end(stream, window);
    uint64_t settled = 0;
    do {
        const struct slice slice = take_slice(stream, window, end);
        settled = stream->matcher->is_set ? list_set(&listing, &slice) : list_one(&listing, &slice);
        end = match_stream_slice_end(stream, window);
    } while (end > stream->position);
    return window->final ? window->end : fold_text_offset(&stream->fold, settled);
}

void match_stream_list_all(struct match_stream *stream, struct span text, enum match_choice choice,
                           struct match_consumer consumer)
{
    match_stream_start(stream, 0);
    match_stream_list(stream, &(struct window){text.bytes, 0, text.length, true}, choice, consumer);
}
