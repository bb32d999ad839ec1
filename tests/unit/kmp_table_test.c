/* KMP's tables and steps, against published values and against their definitions. */
#include "check.h"

#include "base/common.h"
#include "compare/slide.h"

enum { MAX_PATTERN = 40, MAX_TEXT = 200, ROUNDS = 2000 };

static void tables_are_as_published(struct check *check)
{
    static const struct {
        const char *pattern;
        enum textbook_table table;
        int32_t entries[10];
    } published[] = {
        {"ABCDABD", TEXTBOOK_BORDER, {0, 0, 0, 0, 1, 2, 0}},
        {"ababaca", TEXTBOOK_BORDER_INDEX, {-1, -1, 0, 1, 2, -1, 0}},
        {"abacabab", TEXTBOOK_BORDER_INDEX, {-1, -1, 0, -1, 0, 1, 2, 1}},
        {"abcabcacab", TEXTBOOK_F, {0, 1, 1, 1, 2, 3, 4, 5, 1, 2}},
        {"abcabcacab", TEXTBOOK_KNUTH_NEXT, {0, 1, 1, 0, 1, 1, 0, 5, 0, 1}},
    };
    for (size_t i = 0; i < COUNT_OF(published); i++) {
        struct textbook book = textbook_build(span_of_string(published[i].pattern));
        for (size_t j = 0; j < book.pattern.length; j++)
            CHECK_THAT(check,
                       textbook_entry(&book, published[i].table, j) == published[i].entries[j],
                       "%s[%zu] of %s", textbook_name(published[i].table), j, published[i].pattern);
        textbook_free(&book);
    }
}

/* The alignments up to the first match, which is the last of them. */
static void check_alignments(struct check *check, const char *pattern, const char *text,
                             const char *wanted)
{
    struct textbook book = textbook_build(span_of_string(pattern));
    struct slide slide = {&book, .text = span_of_string(text)};
    char tried[MAX_TEXT] = "";
    for (struct slide_step step; slide.matches == 0 && slide_next(&slide, &step);)
        snprintf(tried + strlen(tried), sizeof tried - strlen(tried), " %zu", step.alignment);
    CHECK_EQUAL(check, slide.matches, 1);
    CHECK_THAT(check, strcmp(tried + 1, wanted) == 0, "%s was tried at%s", pattern, tried);
    textbook_free(&book);
}

static void alignments_are_as_published(struct check *check)
{
    check_alignments(check, "ABCDABD", "BBC ABCDAB ABCDABCDABDE", "0 1 2 3 4 8 10 11 15");
    check_alignments(check, "abcabcacab", "aabcabcabcacabc", "0 1 4");
    check_alignments(check, "abac", "acabacac", "0 1 2");
}

static void the_naive_search_tries_every_alignment(struct check *check)
{
    CHECK_EQUAL(
        check,
        slide_naive_comparisons(span_of_string("abcabcacab"), span_of_string("aabcabcabcacab")),
        2 + 8 + 1 + 1 + 10);
}

static struct span random_bytes(struct check *check, uint8_t *bytes, size_t most, size_t alphabet)
{
    const size_t length = check_between(check, 1, most);
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)(0xFF + check_below(check, alphabet));
    return (struct span){bytes, length};
}

/* The longest proper border of the first `length` bytes that `unwanted` does not follow, or -1. */
static int32_t longest_border(const uint8_t *bytes, size_t length, int unwanted)
{
    for (size_t k = length; k-- > 0;)
        if (memcmp(bytes, bytes + length - k, k) == 0 && bytes[k] != unwanted)
            return (int32_t)k;
    return -1;
}

static void tables_meet_their_definitions(struct check *check)
{
    for (size_t round = 0; round < ROUNDS; round++) {
        uint8_t bytes[MAX_PATTERN];
        const size_t m = random_bytes(check, bytes, sizeof bytes, 1 + round % 3).length;
        struct textbook book = textbook_build((struct span){bytes, m});
        for (size_t j = 0; j < m; j++) {
            const int32_t border = longest_border(bytes, j + 1, EOF);
            const int32_t next = longest_border(bytes, j, EOF);
            const int32_t nextval = longest_border(bytes, j, bytes[j]);
            CHECK(check, textbook_entry(&book, TEXTBOOK_BORDER, j) == border);
            CHECK(check, textbook_entry(&book, TEXTBOOK_BORDER_INDEX, j) == border - 1);
            CHECK(check, textbook_entry(&book, TEXTBOOK_NEXT, j) == next);
            CHECK(check, textbook_entry(&book, TEXTBOOK_NEXTVAL, j) == nextval);
            CHECK(check, textbook_entry(&book, TEXTBOOK_F, j) == next + 1);
            CHECK(check, textbook_entry(&book, TEXTBOOK_KNUTH_NEXT, j) == nextval + 1);
        }
        size_t period = 1;
        while (memcmp(bytes, bytes + period, m - period) != 0)
            period++;
        CHECK_EQUAL(check, book.period, period);
        CHECK_EQUAL(check, book.resume, m - period);
        textbook_free(&book);
    }
}

static void steps_find_every_match_in_at_most_2n_comparisons(struct check *check)
{
    for (size_t round = 0; round < ROUNDS; round++) {
        uint8_t pattern_bytes[8];
        uint8_t text_bytes[MAX_TEXT];
        const size_t alphabet = 1 + round % 3;
        const struct span pattern =
            random_bytes(check, pattern_bytes, sizeof pattern_bytes, alphabet);
        const struct span text = random_bytes(check, text_bytes, sizeof text_bytes, alphabet);
        struct textbook book = textbook_build(pattern);
        struct slide slide = {&book, .text = text};
        bool found[MAX_TEXT] = {false};
        for (struct slide_step step; slide_next(&slide, &step);) {
            CHECK(check, memcmp(text.bytes + step.alignment, pattern.bytes, step.matched) == 0);
            found[step.alignment] = step.is_match;
        }
        for (size_t i = 0; i + pattern.length <= text.length; i++)
            CHECK(check, found[i] == (memcmp(text.bytes + i, pattern.bytes, pattern.length) == 0));
        CHECK(check, slide.comparisons <= 2 * text.length);
        CHECK(check, slide.comparisons <= slide_naive_comparisons(pattern, text));
        textbook_free(&book);
    }
}

int main(void)
{
    struct check check = check_begin();
    CHECK_RUN(&check, tables_are_as_published);
    CHECK_RUN(&check, alignments_are_as_published);
    CHECK_RUN(&check, the_naive_search_tries_every_alignment);
    CHECK_RUN(&check, tables_meet_their_definitions);
    CHECK_RUN(&check, steps_find_every_match_in_at_most_2n_comparisons);
    return check_end(&check);
}
