/* Accents, patterns that span lines, and bounds, against a naive search. The input gives flags, the
 * search's start, the windows' cuts, the number of patterns, each pattern after its length, and
 * then the text. */
#include "trial.h"

static struct match_settings take_settings(struct span *input)
{
    static struct charset rules;
    if (!rules.utf8) {
        rules = charset_utf8();
        charset_open_ucd(&rules, (char[LIBRARY_FAILURE_MAX]){0});
    }
    const uint8_t flags = take_byte(input);
    const uint8_t more = take_byte(input);
    return (struct match_settings){
        .isa = isa_best(),
        .charset = rules,
        .has_lines = true,
        .terminator = '\n',
        .ignore_accents = rules.ucd && (flags & 3) != 0,
        .multiline = flags & 4,
        .optional_cr = flags & 8,
        .optional_bom = flags & 16,
        .marks_join_words = flags & 32,
        .ignore_case = flags & 64,
        .line_start = more & 1,
        .line_end = more & 2,
        .bounds = (enum match_bounds)((more >> 2) % 3),
    };
}

/* Marks that change places, and the like, are too rare in random bytes: a byte from 0xF5 on, which
 * UTF-8 has no use for, stands for one of them, or for enough text to fill a slice. */
static void add_expanded(struct patterns *list, struct span bytes, size_t most_repeats)
{
    static const char *const samples[] = {"\u0301", "\u034F", "\u3099", "\u05B0",
                                          "\u0F73", "\u304C", "\uD55C", "\u00C9",
                                          "\uFEFF", "\u0301", "x"};
    static const size_t counts[COUNT_OF(samples)] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 14, 5000};
    size_t length = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        const size_t sample = (size_t)bytes.bytes[i] - 0xF5;
        const bool is_sample = sample < COUNT_OF(samples);
        const struct span piece =
            is_sample ? span_of_string(samples[sample]) : (struct span){bytes.bytes + i, 1};
        const size_t count =
            is_sample && length < 40000 ? min_size(counts[sample], most_repeats) : 1;
        for (size_t j = 0; j < count; j++, length += piece.length)
            memcpy(patterns_reserve(list, length + piece.length) + length, piece.bytes,
                   piece.length);
    }
    patterns_reserve(list, length + 1);
    patterns_commit(list, length);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct span input = {data, size};
    struct problem problem = {.settings = take_settings(&input)};
    const size_t from = take_byte(&input);
    const struct trial trial = take_trial(&input, &problem);
    for (size_t left = take_byte(&input) % 8 + 1U; left > 0; left--)
        add_expanded(&problem.patterns, take_pattern(&input, 16), 1);
    struct patterns text = {0};
    add_expanded(&text, input, trial.cuts.first == 200 ? SIZE_MAX : 14); /* long texts are slow */
    problem.text = patterns_get(&text, 0);

    /* The naive search has no opinion on pieces of characters, but the sanitizers have. */
    if (trial_fails(trial, answer_naively(&problem, min_size(from, problem.text.length))) &&
        patterns_are_utf8(&problem.patterns))
        abort();
    patterns_free(&text);
    patterns_free(&problem.patterns);
    return 0;
}
