/* Line edges, accents and patterns that span lines: against a naive search, cut at every byte. */
#include "drawing.h"

static struct charset rules;

#define TEN_ACCENTS "\u0301\u0302\u0301\u0302\u0301\u0302\u0301\u0302\u0301\u0302"

static const struct alphabet line_alphabets[] = {
    {{"a", "a", "\n"}},
    {{"a", "b", "\n", "\r\n", "\r"}},
    {{"a", "A", " ", "\n", "\r\n", "\uFEFF", "\n\uFEFF"}},
    {{"s", "\u017F", "\u0301", "\u093F", "\u00BF", " ", "\n"}},
};

static const struct alphabet accent_alphabets[] = {
    {{"e", "E", "\u00E9", "\u00C9", "\u0301", "\u1EC7", " ", "\n", "\r\n", "\uFEFF"}},
    {{"\u304B", "\u304C", "\u3099", "\uD55C", "\uD558", "\u1112", "\u1161", "\u11AB", " ", "\n"}},
    {{"\u05E9", "\uFB2C", "\u05BC", "\u05C1", "\u05B0", "\u034F", "\u0F73", "\u0F71", "\u0323",
      "\n"}},
    {{"k", "\u212A", "=", "\u2260", "\U0001D160", "\u0130", "\u0439", "\u0418", "\n"}},
    {{"a", "\u05BC", "\u05B0", TEN_ACCENTS, (TEN_ACCENTS TEN_ACCENTS), "\u0301", "\n"}},
};

static struct match_settings draw_settings(struct check *check, bool ignores_accents)
{
    struct match_settings settings = draw_bounded_settings(check, 5);
    settings.charset = rules;
    settings.ignore_accents = ignores_accents;
    settings.marks_join_words = check_below(check, 4) > 0;
    settings.ignore_case = check_below(check, 3) == 0;
    settings.multiline = check_below(check, 2);
    settings.optional_cr = check_below(check, 4) > 0;
    settings.optional_bom = check_below(check, 4) > 0;
    return settings;
}

/* Pieces and whole patterns. A long text also has runs of ASCII, some longer than a slice. */
static void draw_text(struct check *check, const struct alphabet *alphabet,
                      const struct patterns *patterns, size_t least_length, struct patterns *text)
{
    const size_t spacing = least_length < KIB ? 0 : (size_t)1 << check_between(check, 4, 14);
    size_t length = append(text, 0, span_of_string(""));
    while (length < least_length) {
        const size_t pattern = check_below(check, 4 * patterns->count);
        length = append(text, length,
                        pattern < patterns->count ? patterns_get(patterns, pattern)
                                                  : draw_piece(check, alphabet));
        if (spacing > 0 && check_below(check, spacing) == 0)
            for (size_t left = check_below(check, min_size(40 * KIB, 64 * spacing)); left > 0;
                 left--)
                length = append(text, length, span_of_string(left % 61 ? "a" : "\n"));
        else if (check_below(check, 50) == 0)
            length = append(text, length, span_of_string(check_below(check, 2) ? "\xCC" : "\xFF"));
    }
    patterns_commit(text, length);
}

static size_t scaled(size_t rounds)
{
    const char *percent = getenv("TEST_PERCENT");
    return 1 + rounds * (percent ? strtoul(percent, NULL, 10) : 100) / 100;
}

static void try_rounds(struct check *check, bool ignores_accents, size_t rounds, size_t length)
{
    if (ignores_accents && !rules.ucd) {
        check_skip(check, "needs utf8proc");
        return;
    }
    bool holds = true;
    for (size_t round = 0; holds && round < scaled(rounds); round++) {
        const struct alphabet *alphabet =
            ignores_accents ? &accent_alphabets[round % COUNT_OF(accent_alphabets)]
                            : &line_alphabets[round % COUNT_OF(line_alphabets)];
        struct problem problem = {.settings = draw_settings(check, ignores_accents)};
        for (size_t left = check_below(check, 2) ? 1 : check_between(check, 2, 5); left > 0; left--)
            draw_pattern(check, alphabet, 4, &problem.patterns);
        struct patterns text = {0};
        draw_text(check, alphabet, &problem.patterns, check_between(check, length / 2, length),
                  &text);
        problem.text = patterns_get(&text, 0);
        holds = try_problem(check, &problem, round, answer_naively);
        patterns_free(&text);
        patterns_free(&problem.patterns);
    }
}

static void lines_cut_at_every_byte(struct check *check)
{
    try_rounds(check, false, 600, 80);
}

static void lines_over_many_slices(struct check *check)
{
    try_rounds(check, false, 20, 60 * KIB);
}

static void accents_cut_at_every_byte(struct check *check)
{
    try_rounds(check, true, 500, 100);
}

static void accents_over_many_slices(struct check *check)
{
    try_rounds(check, true, 25, 80 * KIB);
}

/* Each has a plain letter, and then other spellings of it, some of them only under -i. */
static const struct alphabet spellings[] = {
    {{"c", "\u00E7", "\u1E09", "c\u0327"}},
    {{"a", "\u00C0", "\u1EAD", "a\u20D7"}},
    {{"k", "\u0137", "\u212A", "k\u0301\u0323"}},
    {{"n", "\u00F1", "\u1E45", "n\u1DC4"}},
    {{"i", "\u0131", "\u1ECB", "i\u0308"}},

    {{"\u0435", "\u0451", "\u0401", "\u04D7", "\u0435\u0308"}},
    {{"\u0438", "\u0439", "\u0418", "\u045D", "\u0438\u0301"}},
    {{"\u0442", "\u0422", "\u1C84"}},
    {{"\u03C9", "\u03CE", "\u1FA7", "\u2126"}},
    {{"\u304B", "\u304C", "\u304B\u0301"}},
    {{"\u8C48", "\uF900"}},
    {{"\u1112\u1161", "\uD558", "\uD55C"}},
    {{"\u05E9\u05BC\u05C1", "\uFB2C", "\u05E9\u05C1\u05BC"}},
};

enum { LATIN_SPELLINGS = 5 };

/* These share their first bytes with those spellings, so that the prefilter learns of them. */
static const struct alphabet fillers = {{"z", "\u00FE", "\u0436", "\u044F", "\u03BE", "\u1E9F",
                                         "\u2014", "\u3042", "\u8C46", "\uFF01"}};

/* The words are far enough apart that the prefilter has to find each by itself. */
static void draw_spelled_words(struct check *check, const struct alphabet **word, size_t letters,
                               struct patterns *text)
{
    const struct span filler[] = {draw_piece(check, &fillers), draw_piece(check, &fillers)};
    size_t length = 0;
    while (length < 40 * KIB) {
        length = append(text, length, span_of_string("\n"));
        for (size_t left = check_between(check, 100, 200); left > 0; left--)
            length = append(text, length,
                            left % 16 == 1 ? span_of_string(" ") : filler[check_below(check, 2)]);
        for (size_t i = 0; i < letters; i++)
            length = append(text, length,
                            check_below(check, 3) ? span_of_string(word[i]->pieces[0])
                                                  : draw_piece(check, word[i]));
    }
    patterns_commit(text, length);
}

static void any_letters_of_a_word_may_have_accents(struct check *check)
{
    if (!rules.ucd) {
        check_skip(check, "needs utf8proc");
        return;
    }
    bool holds = true;
    for (size_t round = 0; holds && round < scaled(150); round++) {
        struct problem problem = {.settings = draw_settings(check, true)};
        problem.settings.line_start = problem.settings.line_end = false;
        const struct alphabet *word[10];
        const size_t letters = check_between(check, 1, COUNT_OF(word));
        const size_t choices = round % 3 ? COUNT_OF(spellings) : LATIN_SPELLINGS;
        size_t length = 0;
        for (size_t i = 0; i < letters; i++) {
            word[i] = &spellings[check_below(check, choices)];
            length = append(&problem.patterns, length, span_of_string(word[i]->pieces[0]));
        }
        patterns_commit(&problem.patterns, length);

        struct patterns text = {0};
        draw_spelled_words(check, word, letters, &text);
        problem.text = patterns_get(&text, 0);
        holds = try_problem(check, &problem, round, answer_naively);
        patterns_free(&text);
        patterns_free(&problem.patterns);
    }
}

static void try_from_each_start(struct check *check, const struct problem *problem, size_t spacing)
{
    struct matcher *matcher = matcher_compile(&problem->patterns, &problem->settings);
    struct match_stream *stream = match_stream_new(matcher);
    for (size_t from = 0; from < problem->text.length; from += spacing) {
        struct answer answer = answer_naively(problem, from);
        struct trial trial = {problem, &answer, matcher, stream, {0, 1}, SIZE_MAX};
        CHECK(check, from > 0 || answer.lists[MATCH_OVERLAPPING].count > 0);
        try_cuts(check, &trial, 0, (struct cuts){problem->text.length, problem->text.length});
        answer_free(&answer);
    }
    match_stream_free(stream);
    matcher_free(matcher);
}

/* The 31st accent in a row stays, so that only one of these lines is the pattern. */
static void a_search_may_start_anywhere_in_a_run_of_marks(struct check *check)
{
#define THIRTY_ACCENTS TEN_ACCENTS TEN_ACCENTS TEN_ACCENTS
    if (!rules.ucd) {
        check_skip(check, "needs utf8proc");
        return;
    }
    struct problem problem = {
        .settings = {.charset = rules,
                     .has_lines = true,
                     .terminator = '\n',
                     .ignore_accents = true,
                     .bounds = MATCH_WHOLE_LINES},
        .text = span_of_string(THIRTY_ACCENTS "ab\n" THIRTY_ACCENTS "\u0301ab\n"
                                              "x" THIRTY_ACCENTS "ab\n"),
    };
    patterns_add(&problem.patterns, span_of_string("ab"));
    try_from_each_start(check, &problem, 1);
    patterns_free(&problem.patterns);
}

static void the_case_filter_keeps_room_for_the_longest_form(struct check *check)
{
    static const char needle[] = "ONE\r\nTWO\r\nTHREE";
    uint8_t text[8 * KIB];
    memset(text, '~', sizeof text);
    for (size_t at = 1000; at + sizeof needle < sizeof text; at += 1000)
        memcpy(text + at, needle, sizeof needle - 1);
    struct problem problem = {
        .settings = {.isa = isa_best(),
                     .charset = rules,
                     .has_lines = true,
                     .terminator = '\n',
                     .multiline = true,
                     .optional_cr = true,
                     .ignore_case = true},
        .text = {text, sizeof text},
    };
    patterns_add(&problem.patterns, span_of_string("one\ntwo\nthree"));
    try_from_each_start(check, &problem, 3001);
    patterns_free(&problem.patterns);
}

/* How far a stream will mark a text that may yet go on. */
static uint64_t marked_so_far(const char *pattern, const char *text, struct match_settings settings)
{
    struct patterns patterns = {0};
    patterns_add(&patterns, span_of_string(pattern));
    struct matcher *matcher = matcher_compile(&patterns, &settings);
    struct match_stream *stream = match_stream_new(matcher);
    const struct window window = {(const uint8_t *)text, 0, strlen(text), false};
    match_stream_start(stream, 0);
    uint64_t at = 0;
    for (uint64_t end = 0; (end = match_stream_slice_end(stream, &window)) > at; at = end)
        match_stream_mark(stream, &window, end, (uint64_t[1]){0});
    match_stream_free(stream);
    matcher_free(matcher);
    patterns_free(&patterns);
    return at;
}

static void a_complete_line_waits_only_for_a_partial_match(struct check *check)
{
    for (unsigned variant = 0; variant < 16; variant++) {
        const struct match_settings settings = {
            .isa = isa_best(),
            .charset = rules,
            .has_lines = true,
            .multiline = true,
            .terminator = '\n',
            .optional_cr = variant & 1,
            .ignore_case = variant & 2,
            .bounds = variant & 4 ? MATCH_WHOLE_WORDS : MATCH_ANYWHERE,
            .ignore_accents = rules.ucd && variant & 8,
        };
        CHECK_EQUAL(check, marked_so_far("one\ntwo", "none of it\n", settings), 11);
        CHECK_EQUAL(check, marked_so_far("one\ntwo", "x\none\n", settings), 2);
        CHECK_EQUAL(check, marked_so_far("one\ntwo", "x\none\nten\n", settings), 10);
        CHECK_EQUAL(check, marked_so_far("one\ntwo", "x\none\ntwo\n", settings), 10);
        CHECK_EQUAL(check, marked_so_far("one\ntwo\n", "x\none\ntwo\n", settings), 10);
        CHECK_EQUAL(check, marked_so_far("one", "caf\u00E9\n", settings), 6);
    }
}

static void a_pattern_repeats_another_only_if_all_its_forms_do(struct check *check)
{
    static const char *const given[] = {"a\nb\nc", "a\r\nb\r\nc", "a\r\nb\nc", "", "d", "", "d"};
    static const bool repeats[COUNT_OF(given)] = {false, true, false, false, false, true, true};
    struct patterns patterns = {0};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        patterns_add(&patterns, span_of_string(given[i]));
    const struct match_settings settings = {
        .has_lines = true, .multiline = true, .terminator = '\n', .optional_cr = true};
    struct matcher *matcher = matcher_compile(&patterns, &settings);
    for (size_t i = 0; i < COUNT_OF(given); i++)
        CHECK_EQUAL(check, matcher_is_repeat(matcher, i), repeats[i]);
    CHECK_EQUAL(check, matcher_first_empty(matcher), 3);
    matcher_free(matcher);
    patterns_free(&patterns);
}

/* The two may know different versions of Unicode, so this keeps to alphabets that are settled. */
static void the_database_stands_in_for_a_locale(struct check *check)
{
    static const uint32_t ranges[][2] = {
        {0, 0x24F}, {0x386, 0x481}, {0x1E00, 0x1F7F}, {0x3041, 0x3096}};
    if (!rules.ucd || !rules.locale) {
        check_skip(check, "needs utf8proc and a UTF-8 locale");
        return;
    }
    const struct charset bare = {.utf8 = true, .ucd = rules.ucd};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        for (uint32_t code = ranges[i][0]; code <= ranges[i][1]; code++)
            CHECK_THAT(check,
                       charset_upper(&bare, code) == charset_upper(&rules, code) &&
                           charset_lower(&bare, code) == charset_lower(&rules, code) &&
                           charset_is_word(&bare, code) == charset_is_word(&rules, code),
                       "U+%04" PRIX32, code);
    CHECK(check, charset_is_mark(&bare, 0x93F) && charset_is_mark(&rules, 0x93F));
    CHECK(check, !charset_is_mark(&bare, 0x915) && !charset_is_mark(&rules, 0x915));
}

int main(void)
{
    struct check check = check_begin();
    rules = charset_utf8();
    charset_open_ucd(&rules, (char[LIBRARY_FAILURE_MAX]){0});
    CHECK_RUN(&check, lines_cut_at_every_byte);
    CHECK_RUN(&check, lines_over_many_slices);
    CHECK_RUN(&check, accents_cut_at_every_byte);
    CHECK_RUN(&check, accents_over_many_slices);
    CHECK_RUN(&check, any_letters_of_a_word_may_have_accents);
    CHECK_RUN(&check, a_search_may_start_anywhere_in_a_run_of_marks);
    CHECK_RUN(&check, the_case_filter_keeps_room_for_the_longest_form);
    CHECK_RUN(&check, a_complete_line_waits_only_for_a_partial_match);
    CHECK_RUN(&check, a_pattern_repeats_another_only_if_all_its_forms_do);
    CHECK_RUN(&check, the_database_stands_in_for_a_locale);
    charset_free(&rules);
    return check_end(&check);
}
