/* The matcher against a naive search. The input gives flags, the windows' cuts, the number of
 * patterns, each pattern after its length, and then the text. */
#include "../unit/naive.h"

static uint8_t take_byte(struct span *input)
{
    if (input->length == 0)
        return 0;
    *input = span_after(*input, 1);
    return input->bytes[-1];
}

static struct match_settings take_settings(struct span *input)
{
    static struct charset utf8_rules;
    if (!utf8_rules.utf8)
        utf8_rules = charset_utf8();
    const uint8_t flags = take_byte(input);
    const enum isa isa = (enum isa)(take_byte(input) % ISA_COUNT);
    struct match_settings settings = {.isa = isa_is_available(isa) ? isa : isa_best()};
    if (flags & 1)
        return settings;
    settings.has_lines = true;
    settings.terminator = flags & 2 ? '\0' : '\n';
    settings.optional_cr = (flags & 6) == 4;
    settings.charset = flags & 8 ? utf8_rules : (struct charset){0};
    settings.ignore_case = flags & 16;
    settings.bounds = (enum match_bounds)((flags >> 5) % 3);
    return settings;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct span input = {data, size};
    struct problem problem = {.settings = take_settings(&input)};
    const enum match_choice choice = (enum match_choice)(take_byte(&input) & 1);
    struct cuts cuts = {take_byte(&input), 0};
    cuts.step = (size_t)take_byte(&input) * 3 + 1;
    for (size_t left = take_byte(&input) % 80 + 1U; left > 0 && input.length > 1; left--) {
        const size_t wanted = take_byte(&input) % 80 + 1U;
        const struct span pattern = {input.bytes, min_size(wanted, input.length)};
        patterns_add(&problem.patterns, pattern);
        input = span_after(input, pattern.length);
    }
    problem.text = input;

    /* The naive search has no opinion on pieces of characters, but the sanitizers have. */
    const bool is_comparable =
        !problem.settings.charset.utf8 || patterns_are_utf8(&problem.patterns) ||
        (!problem.settings.ignore_case && problem.settings.bounds != MATCH_WHOLE_WORDS);
    struct matcher *matcher = matcher_compile(&problem.patterns, &problem.settings);
    struct match_stream *stream = match_stream_new(matcher);
    const struct found wanted =
        is_comparable ? naive_search(&problem, choice)
                      : stream_list(&problem, matcher, stream, choice, (struct cuts){size, 1});
    if (!stream_agrees(&problem, matcher, stream, choice, cuts, &wanted))
        abort();

    free(wanted.matches);
    match_stream_free(stream);
    matcher_free(matcher);
    patterns_free(&problem.patterns);
    return 0;
}
