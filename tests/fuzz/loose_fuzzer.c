/* --loose through windows and its prefilter, against the whole text reduced at once. The input
 * gives flags, the search's start, the windows' cuts, the number of patterns, each pattern after
 * its length, and then the text. */
#include "../unit/loose_trial.h"
#include "trial.h"

/* The limits are hundreds of bytes long, so FE repeats the byte after next as often as the next
 * says, and FD does the same for three bytes, twenty times over. */
static void add_text(struct patterns *list, struct span input)
{
    size_t length = 0;
    while (input.length > 0) {
        size_t count = 1;
        size_t size = 1;
        if (input.length > 4 && length < 100 * KIB && input.bytes[0] >= 0xFD &&
            input.bytes[0] <= 0xFE) {
            size = take_byte(&input) == 0xFD ? 3 : 1;
            count = take_byte(&input) * (size == 3 ? 20U : 1U);
        }
        for (; count > 0; count--, length += size)
            memcpy(patterns_reserve(list, length + size) + length, input.bytes, size);
        input = span_after(input, size);
    }
    patterns_reserve(list, length + 1);
    patterns_commit(list, length);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct span input = {data, size};
    const uint8_t flags = take_byte(&input);
    struct problem problem = {.settings = {.isa = isa_best(),
                                           .loose = true,
                                           .has_lines = true,
                                           .terminator = flags & 1 ? '\0' : '\n',
                                           .line_start = flags & 2,
                                           .line_end = flags & 4,
                                           .bounds = (enum match_bounds)((flags >> 3) % 3)}};
    const size_t from = (size_t)take_byte(&input) * 7;
    const struct trial trial = take_trial(&input, &problem);
    for (size_t left = take_byte(&input) % 4 + 1U; left > 0; left--)
        patterns_add(&problem.patterns, take_pattern(&input, 24));
    struct patterns text = {0};
    add_text(&text, input);
    problem.text = patterns_get(&text, 0);

    if (trial_fails(trial, answer_unfiltered(&problem, min_size(from, problem.text.length))))
        abort();
    patterns_free(&text);
    patterns_free(&problem.patterns);
    return 0;
}
