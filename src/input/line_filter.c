/* An escape sequence starts with a control character. So a line can hold "abc" once stripped only
 * if it now holds "abc", or "a" or "ab" and then a control character. */
#include "input/line_filter.h"

#include "base/bits.h"

enum { TEXT_PER_SAMPLE = 64, MOST_TRIALS = 32, LEAST_LINES_PER_CANDIDATE = 2 };

static size_t count_candidates(const struct line_filter *filter, struct span sample,
                               struct span bytes)
{
    uint64_t marks[LINE_FILTER_STEP / WORD_BITS];
    filter->kernels->mark_interrupted(sample, bytes, filter->ignores_case, marks);
    return filter->kernels->count_bits(marks, bits_words(sample.length));
}

/* Returns how many candidates are left in the sample. */
static size_t narrow_string(const struct line_filter *filter, struct span sample,
                            struct span *string)
{
    const struct span whole = *string;
    const size_t length = min_size(whole.length, BYTES_MOST_INTERRUPTED);
    const size_t starts = whole.length - length + 1;
    size_t fewest = SIZE_MAX;
    for (size_t start = 0; start < starts && fewest > 0; start += starts / MOST_TRIALS + 1) {
        const struct span bytes = {whole.bytes + start, length};
        const size_t count = count_candidates(filter, sample, bytes);
        if (count < fewest) {
            fewest = count;
            *string = bytes;
        }
    }
    return fewest;
}

bool line_filter_narrow(struct line_filter *filter, struct span text)
{
    if (filter->count == 0)
        return false;
    const struct span sample = {text.bytes,
                                min_size(text.length / TEXT_PER_SAMPLE, LINE_FILTER_STEP)};
    size_t candidates = 0;
    for (size_t i = 0; i < filter->count; i++)
        candidates += narrow_string(filter, sample, &filter->strings[i]);
    return candidates * LEAST_LINES_PER_CANDIDATE <=
           filter->kernels->count_byte(sample, filter->terminator);
}

void line_filter_mark(const struct line_filter *filter, struct span text, uint64_t *marks)
{
    filter->kernels->mark_interrupted(text, filter->strings[0], filter->ignores_case, marks);
    for (size_t i = 1; i < filter->count; i++) {
        uint64_t more[LINE_FILTER_STEP / WORD_BITS];
        filter->kernels->mark_interrupted(text, filter->strings[i], filter->ignores_case, more);
        for (size_t word = 0; word < bits_words(text.length); word++)
            marks[word] |= more[word];
    }
}
