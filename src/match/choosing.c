/* Chooses the matches among the occurrences, and hands them over in batches. */
#include "match/slice.h"

struct listing {
    struct match_stream *stream;
    enum match_choice choice;
    struct match_consumer consumer;
    size_t count; /* in the batch */
};

static void hand_over(struct listing *listing)
{
    struct match *batch = listing->stream->batch;
    const struct shifts *shifts = &listing->stream->shifts;
    for (size_t i = 0; (shifts->ahead != 0 || !shifts_are_even(shifts)) && i < listing->count;
         i++) {
        const uint64_t end = shifts_text_offset(shifts, batch[i].start + batch[i].length);
        batch[i].start = shifts_text_offset(shifts, batch[i].start);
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
    const size_t count = slice_search_one(stream, slice);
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
    if (start < stream->chosen_end || !slice_allows_start(stream, slice, start))
        return;
    size_t count = 0;
    for (uint32_t ending = longest; ending; ending = endings[ending].prefix) {
        const uint64_t end = start + endings[ending].length;
        if (!slice_allows_end(stream, slice, end))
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
            !(allows_all ||
              (slice_allows_start(stream, slice, start) && slice_allows_end(stream, slice, end))))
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
        const struct slice slice = slice_take(stream, window, end);
        settled = stream->matcher->is_set ? list_set(&listing, &slice) : list_one(&listing, &slice);
        end = match_stream_slice_end(stream, window);
    } while (end > stream->position);
    return window->final ? window->end : shifts_text_offset(&stream->shifts, settled);
}

void match_stream_list_all(struct match_stream *stream, struct span text, enum match_choice choice,
                           struct match_consumer consumer)
{
    match_stream_start(stream, 0);
    match_stream_list(stream, &(struct window){text.bytes, 0, text.length, true}, choice, consumer);
}
