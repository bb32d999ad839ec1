/* Holds the matcher against a naive search, on every instruction set, and to linear time. */
#include "check.h"
#include "naive.h"

#include <sys/mman.h>
#include <unistd.h>

static struct charset utf8_rules;

struct alphabet {
    const char *letters[12];
};

static const struct alphabet alphabets[] = {
    {{"a"}},
    {{"a", "b"}},
    {{"a", "a", "a", "b", " "}},
    {{"a", "c", "g", "t"}},
    {{"a", "A", "b", "B", "_", " ", "\r"}},
    {{"e", "t", "a", "o", "i", "n", "s", "h", "r", "Q", " "}},
    {{"б", "Б", "о", "О", "字", "🙂", " "}},
    {{"s", "S", "ſ", "ⱥ", "Ⱥ", "ı", "I", "-"}},
};

static size_t draw_letters(struct check *check, const struct alphabet *alphabet, size_t count,
                           uint8_t *into)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const char *drawn = NULL;
        while (!drawn)
            drawn = alphabet->letters[check_below(check, COUNT_OF(alphabet->letters))];
        const struct span letter = span_of_string(drawn);
        memcpy(into + length, letter.bytes, letter.length);
        length += letter.length;
    }
    return length;
}

struct shape {
    size_t most_patterns;
    size_t least_letters;
    size_t most_letters;
    size_t text_length;
};

/* A text of letters, line ends, patterns and the starts of patterns. */
static struct span draw_text(struct check *check, const struct alphabet *alphabet,
                             const struct patterns *patterns, size_t wanted_length)
{
    enum { MOST_FILLER = 40 };
    uint8_t *text =
        memory_allocate(wanted_length + patterns->longest + (size_t)MOST_FILLER * UTF8_MAX, 1);
    size_t length = 0;
    while (length < wanted_length) {
        struct span part = patterns_get(patterns, check_below(check, patterns->count));
        const size_t kind = check_below(check, 6);
        if (kind == 0)
            part = span_of_string("\n");
        else if (kind == 1)
            part.length = check_below(check, part.length);
        if (kind < 4) {
            memcpy(text + length, part.bytes, part.length);
            length += part.length;
        } else {
            length += draw_letters(check, alphabet, check_below(check, kind == 4 ? 3 : MOST_FILLER),
                                   text + length);
        }
    }
    return (struct span){text, length};
}

static struct problem draw_problem(struct check *check, struct shape shape)
{
    const struct alphabet *alphabet = &alphabets[check_below(check, COUNT_OF(alphabets))];
    struct problem problem = {.settings.terminator = '\n'};
    problem.settings.has_lines = check_below(check, 8) > 0;
    if (problem.settings.has_lines) {
        problem.settings.charset = check_below(check, 4) > 0 ? utf8_rules : (struct charset){0};
        problem.settings.ignore_case = check_below(check, 3) == 0;
        problem.settings.bounds =
            (enum match_bounds)(check_below(check, 5) % 3 * check_below(check, 2));
        problem.settings.optional_cr = check_below(check, 2);
    }
    const size_t count = check_between(check, (shape.most_patterns + 1) / 2, shape.most_patterns);
    for (size_t i = 0; i < count; i++) {
        const size_t letters = check_between(check, shape.least_letters, shape.most_letters);
        uint8_t *into = patterns_reserve(&problem.patterns, letters * UTF8_MAX);
        patterns_commit(&problem.patterns, draw_letters(check, alphabet, letters, into));
    }
    problem.text = draw_text(check, alphabet, &problem.patterns, shape.text_length);
    return problem;
}

static void free_problem(struct problem *problem)
{
    patterns_free(&problem->patterns);
    free((void *)problem->text.bytes);
}

/* Lists the whole text from just before a page that cannot be read. */
static bool agrees_before_guard_page(const struct problem *problem, struct match_stream *stream,
                                     enum match_choice choice, const struct found *wanted)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t size = (problem->text.length / page + 1) * page;
    uint8_t *pages =
        mmap(NULL, size + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + size, page, PROT_NONE) != 0)
        return false;
    uint8_t *text =
        memcpy(pages + size - problem->text.length, problem->text.bytes, problem->text.length);
    struct found got = {0};
    match_stream_list_all(stream, (struct span){text, problem->text.length}, choice,
                          (struct match_consumer){found_add, &got});
    const bool agrees = found_equal(&got, wanted);
    free(got.matches);
    munmap(pages, size + page);
    return agrees;
}

/* Frees the problem. */
static void check_problem(struct check *check, struct problem problem, size_t round,
                          bool at_every_split)
{
    const enum match_choice choice = (enum match_choice)check_below(check, 2);
    const struct found wanted = naive_search(&problem, choice);
    for (enum isa isa = ISA_NONE; isa < ISA_COUNT; isa++) {
        if (!isa_is_available(isa))
            continue;
        problem.settings.isa = isa;
        struct matcher *matcher = matcher_compile(&problem.patterns, &problem.settings);
        struct match_stream *stream = match_stream_new(matcher);
        const struct cuts steps = {0, check_between(check, 1, at_every_split ? 3 : 3000)};
        bool agrees = agrees_before_guard_page(&problem, stream, choice, &wanted) &&
                      stream_agrees(&problem, matcher, stream, choice, steps, &wanted);
        for (size_t split = 0; agrees && split <= (at_every_split ? problem.text.length : 0);
             split++)
            agrees = stream_agrees(&problem, matcher, stream, choice,
                                   (struct cuts){split, problem.text.length}, &wanted);
        CHECK_THAT(check, agrees, "round %zu differs on %s", round, isa_name(isa));
        match_stream_free(stream);
        matcher_free(matcher);
    }
    free(wanted.matches);
    free_problem(&problem);
}

static void check_problems(struct check *check, size_t rounds, struct shape shape,
                           bool at_every_split)
{
    for (size_t round = 0; round < rounds; round++)
        check_problem(check, draw_problem(check, shape), round, at_every_split);
}

static void one_pattern_at_every_split(struct check *check)
{
    check_problems(check, 60, (struct shape){1, 1, 12, 150}, true);
}

static void a_few_patterns_at_every_split(struct check *check)
{
    check_problems(check, 60, (struct shape){6, 1, 7, 150}, true);
}

static void a_short_pattern_while_probes_are_learnt(struct check *check)
{
    check_problems(check, 30, (struct shape){1, 1, 9, 100000}, false);
}

static void a_long_pattern(struct check *check)
{
    check_problems(check, 30, (struct shape){1, 10, 400, 50000}, false);
}

/* Each spelling of the pattern, whole or cut short, among bytes that the screen leaves out. */
static struct span draw_sparse_text(struct check *check, const char *const spellings[4])
{
    enum { LENGTH = 60000, MOST_FILLER = 1500 };
    uint8_t *text = memory_allocate(LENGTH + 2 * MOST_FILLER, 1);
    const size_t kinds = check_between(check, 3, 4);
    size_t length = 0;
    while (length < LENGTH) {
        const size_t filler = check_below(check, check_below(check, 3) ? MOST_FILLER : 3);
        for (size_t i = 0; i < filler; i++)
            text[length++] = check_below(check, 30) ? '.' : '\n';
        struct span part = span_of_string(spellings[check_below(check, kinds)]);
        if (check_below(check, 3) == 0)
            part.length = check_below(check, part.length);
        memcpy(text + length, part.bytes, part.length);
        length += part.length;
    }
    return (struct span){text, length};
}

static void a_rare_pattern_in_any_case(struct check *check)
{
    /* The last spelling of each has another length, where there is such a one. */
    static const char *const spellings[][4] = {
        {"q", "Q", "qQ", "Qq"},
        {"sister", "SISTER", "sIsTeR", "ſiſter"},
        {"abab", "ABABAB", "aBaBAbab", "AbA"},
        {"ёрш и ёж", "ЁРШ И ЁЖ", "Ёрш и ёЖ", "ёРш И Ёж"},
        {"ⱥ-ⱥ", "ⱥ-", "-ⱥ", "Ⱥ-Ⱥ"},
        {"σοφός", "ΣΟΦΌΣ", "ςοφόσ", "σοϕός"},
    };
    for (size_t round = 0; round < 5 * COUNT_OF(spellings); round++) {
        const char *const *drawn = spellings[round % COUNT_OF(spellings)];
        struct problem problem = {
            .settings = {.charset = utf8_rules,
                         .bounds = (enum match_bounds)(check_below(check, 3) == 0),
                         .ignore_case = true,
                         .has_lines = true,
                         .terminator = '\n'},
            .text = draw_sparse_text(check, drawn),
        };
        patterns_add(&problem.patterns, span_of_string(drawn[0]));
        check_problem(check, problem, round, false);
    }
}

static void sets_for_the_nibble_filter(struct check *check)
{
    check_problems(check, 20, (struct shape){12, 2, 12, 40000}, false);
}

static void sets_for_the_gram_filter(struct check *check)
{
    check_problems(check, 15, (struct shape){100, 7, 30, 8000}, false);
}

static void sets_of_short_and_long_patterns(struct check *check)
{
    check_problems(check, 15, (struct shape){150, 1, 25, 4000}, false);
}

static void a_set_too_large_for_dense_rows(struct check *check)
{
    check_problems(check, 3, (struct shape){3000, 60, 120, 1500}, false);
}

static void ignore_matches(void *context, const struct match *matches, size_t count)
{
    (void)context, (void)matches, (void)count;
}

enum hostile { FLOOD, FIBONACCI, TWO_LETTERS, HOSTILE_KINDS };
enum { HOSTILE_LENGTH = 300000 };

static struct span hostile_text(struct check *check, enum hostile kind)
{
    uint8_t *text = memory_allocate(HOSTILE_LENGTH, 1);
    for (size_t i = 0; i < HOSTILE_LENGTH; i++)
        text[i] = kind == TWO_LETTERS && check_below(check, 2) ? 'b' : 'a';
    for (size_t from = 0, to = 0; kind == FIBONACCI && to + 1 < HOSTILE_LENGTH; from++) {
        text[to++] = 'a';
        if (text[from] == 'a')
            text[to++] = 'b';
    }
    return (struct span){text, HOSTILE_LENGTH};
}

/* Of a pattern that is the text's start, but perhaps for its last byte. */
static uint64_t steps_for(struct span text, size_t length, unsigned variant)
{
    struct patterns patterns = {0};
    patterns_add(&patterns, (struct span){text.bytes, length});
    if (variant & 1)
        patterns.bytes[length - 1] ^= 'a' ^ 'b';
    if (variant & 2)
        patterns_add(&patterns, span_of_string("a"));
    const struct match_settings settings = {.isa = isa_best(),
                                            .ignore_case = variant & 4,
                                            .bounds =
                                                variant & 8 ? MATCH_WHOLE_WORDS : MATCH_ANYWHERE};
    struct matcher *matcher = matcher_compile(&patterns, &settings);
    struct match_stream *stream = match_stream_new(matcher);
    match_stream_list_all(stream, text, variant & 16 ? MATCH_OVERLAPPING : MATCH_LEFTMOST_LONGEST,
                          (struct match_consumer){ignore_matches, NULL});
    const uint64_t steps = match_stream_steps(stream);
    match_stream_free(stream);
    matcher_free(matcher);
    patterns_free(&patterns);
    return steps;
}

/* Knuth, Morris and Pratt's bound, which does not depend on the pattern. */
static void no_input_takes_over_two_steps_a_byte(struct check *check)
{
    for (enum hostile kind = FLOOD; kind < HOSTILE_KINDS; kind++) {
        const struct span text = hostile_text(check, kind);
        for (unsigned variant = 0; variant < 32; variant++) {
            for (size_t length = 20; length <= 2000; length *= 100) {
                const uint64_t steps = steps_for(text, length, variant);
                CHECK_THAT(check, steps <= 2 * text.length,
                           "%" PRIu64 " steps for text %d, variant %u, length %zu", steps, kind,
                           variant, length);
            }
        }
        free((void *)text.bytes);
    }
}

static void the_filter_learns_to_skip_a_flood(struct check *check)
{
    const struct span text = hostile_text(check, FLOOD);
    CHECK(check, steps_for(text, 20, 0) >= text.length - 20);
    CHECK(check, steps_for(text, 20, 1) < text.length / 100);
    CHECK(check, steps_for(text, 200, 1) < text.length / 4);
    free((void *)text.bytes);
}

int main(void)
{
    struct check check = check_begin();
    utf8_rules = charset_utf8();
    CHECK_RUN(&check, one_pattern_at_every_split);
    CHECK_RUN(&check, a_few_patterns_at_every_split);
    CHECK_RUN(&check, a_short_pattern_while_probes_are_learnt);
    CHECK_RUN(&check, a_long_pattern);
    CHECK_RUN(&check, a_rare_pattern_in_any_case);
    CHECK_RUN(&check, sets_for_the_nibble_filter);
    CHECK_RUN(&check, sets_for_the_gram_filter);
    CHECK_RUN(&check, sets_of_short_and_long_patterns);
    CHECK_RUN(&check, a_set_too_large_for_dense_rows);
    CHECK_RUN(&check, no_input_takes_over_two_steps_a_byte);
    CHECK_RUN(&check, the_filter_learns_to_skip_a_flood);
    charset_free(&utf8_rules);
    return check_end(&check);
}
