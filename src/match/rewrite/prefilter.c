/* Only the text round each candidate is rewritten:
 *
 *     text        ....connection,  RESET..................caf\303\251....
 *     candidates      ^                                      ^
 *     rewritten   ....connection reset...\n...............cafe...
 *                                        the text that was skipped */
#include "match/rewrite/prefilter.h"

#include "base/ascii.h"

enum {
    /* Candidates closer together than this are not worth skipping between. */
    LEAST_SKIP = 32,
    MOST_UNFILTERED = 4 * KIB,
};

/* Whether the character that starts with this byte is sure to become at least one byte. */
ALWAYS_INLINE bool is_kept(const struct rewriter_kind *kind, uint8_t byte)
{
    return kind->only_strips_accents ? !utf8_is_continuation(byte) && !ucd_is_accent_lead(byte)
                                     : ascii_is_alnum(byte);
}

/* Where the margin before a candidate starts: at `floor`, or at a kept byte of ASCII, since that
 * starts a unit. */
static size_t margin_start(const struct rewriter_kind *kind, const uint8_t *text, size_t floor,
                           size_t candidate, size_t margin)
{
    size_t at = candidate;
    for (size_t kept = 0; at > floor && (kept < margin || text[at] >= 0x80);)
        kept += is_kept(kind, text[--at]);
    return at;
}

static void skip_text(struct rewriter *rewriter, size_t length, struct edits *edits)
{
    const struct edit edit = {rewriter->text_offset, rewriter->text_offset + length,
                              rewriter->rewritten_offset, rewriter->rewritten_offset + 1};
    edits_add(edits, edit);
    rewriter->text_offset = edit.text_end;
    rewriter->rewritten_offset = edit.rewritten_end;
    rewriter->kind->reset(rewriter);
}

void prefilter_rewrite(struct prefilter *filter, struct rewriter *rewriter,
                       const struct window *window, uint64_t goal, uint8_t *into,
                       struct edits *edits)
{
    const uint64_t start = rewriter->text_offset;
    const uint64_t rewritten_start = rewriter->rewritten_offset;
    const size_t length = (size_t)(goal - start);
    if (!filter->candidates || length < filter->margin + CANDIDATES_SHORTEST_TEXT) {
        rewriter->kind->rewrite(rewriter, window, goal, into, edits);
        filter->needed_to = rewriter->rewritten_offset + filter->margin;
        return;
    }

    const struct span text = window_span(window, start, goal);
    candidates_begin(filter->candidates, text);
    size_t unfiltered = 1; /* doubles while candidates come too close together to skip anything */
    size_t candidate = candidates_next(filter->candidates, 0);
    for (size_t at = 0; at < length;) {
        size_t end = candidate + unfiltered;
        if (candidate - at < LEAST_SKIP + filter->margin) {
            unfiltered = min_size(2 * unfiltered, MOST_UNFILTERED);
        } else if (rewriter->rewritten_offset < filter->needed_to) {
            end = at + (size_t)(filter->needed_to - rewriter->rewritten_offset);
        } else {
            const size_t skipped =
                margin_start(rewriter->kind, text.bytes, at, candidate, filter->margin) - at;
            if (skipped >= LEAST_SKIP) {
                into[rewriter->rewritten_offset - rewritten_start] = filter->terminator;
                skip_text(rewriter, skipped, edits);
                unfiltered = 1;
            }
        }
        rewriter->kind->rewrite(rewriter, window, start + min_size(end, length),
                                into + (size_t)(rewriter->rewritten_offset - rewritten_start),
                                edits);
        if (rewriter->text_offset == start + at)
            break;
        at = (size_t)(rewriter->text_offset - start);
        if (at > candidate) {
            filter->needed_to = rewriter->rewritten_offset + filter->margin;
            candidate = candidates_next(filter->candidates, at);
        }
    }
}
