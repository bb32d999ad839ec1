/* --loose gives the same matches however the text is cut, and whatever its prefilter skips. */
#include "drawing.h"
#include "loose_trial.h"
#include "match/loose/characters.h"
#include "match/loose/encodings.h"
#include "match/loose/skeleton.h"

static const struct alphabet alphabets[] = {
    {{"a", "ab", "B", "abc", " ", ", ", "\n", "\n\n", "\r\n"}},
    {{"a", "bb", "_", "\b", "\033", "[", "m", "\033[1m", "\033]", "\a", "\177", " ", "\n"}},
    {{"s", "ssi", "\u00DF", "\uFB01", "\u0301", "\u00AD", "\u00A0", "\u0455", "\xFF", " ", "\n"}},
    {{"\u043C", "\u0438", "<\004", "8\004", "\u00D0\u00BC", "\u00D0\u00B8", "\uFDFA", " ", "\n"}},
    {{"\u304B", "\u304C", "\u3099", "\uD55C", "\uD558", "\u11AB", "\u3001", "\n"}},
};

/* Runs of one piece make gaps and escapes of every length, and runs of words can be skipped. */
static void draw_text(struct check *check, const struct alphabet *alphabet,
                      const struct patterns *patterns, size_t least_length, struct patterns *text)
{
    const size_t longest_run = least_length < KIB ? 10 : (size_t)1 << check_between(check, 8, 13);
    size_t length = append(text, 0, span_of_string(""));
    while (length < least_length) {
        const size_t pattern = check_below(check, 3 * patterns->count);
        const size_t kind = check_below(check, 30);
        const struct span piece = kind < 2                    ? span_of_string("wow, w\n")
                                  : pattern < patterns->count ? patterns_get(patterns, pattern)
                                                              : draw_piece(check, alphabet);
        for (size_t left = kind < 3 ? check_below(check, longest_run) : 1; left > 0; left--)
            length = append(text, length, piece);
    }
    patterns_commit(text, length);
}

static void try_rounds(struct check *check, size_t rounds, size_t length)
{
    bool holds = true;
    for (size_t round = 0; holds && round < rounds; round++) {
        const struct alphabet *alphabet = &alphabets[check_below(check, COUNT_OF(alphabets))];
        struct problem problem = {.settings = draw_bounded_settings(check, 8)};
        problem.settings.loose = true;
        for (size_t left = check_between(check, 1, 3); left > 0; left--)
            draw_pattern(check, alphabet, 6, &problem.patterns);
        struct patterns text = {0};
        draw_text(check, alphabet, &problem.patterns, length, &text);
        problem.text = patterns_get(&text, 0);
        holds = try_problem(check, &problem, round, answer_unfiltered);
        patterns_free(&text);
        patterns_free(&problem.patterns);
    }
}

static void cut_at_every_byte(struct check *check)
{
    try_rounds(check, 150, 50);
}

static void over_many_slices(struct check *check)
{
    try_rounds(check, 40, 80 * KIB);
}

static void every_character_fits_its_room_and_is_its_own_skeleton(struct check *check)
{
    if (skeleton_missing_library()) {
        check_skip(check, "needs utf8proc");
        return;
    }
    const struct match_settings settings = {.terminator = '\n'};
    uint8_t *again = malloc(rewriter_room(&skeleton_rewriter, SKELETON_LONGEST_FORM));
    for (uint32_t code = 0x80; code < 0x30000; code = code == 0xD7FF ? 0xE000 : code + 1) {
        const uint8_t length = (uint8_t)utf8_encode(code, (uint8_t[UTF8_MAX]){0});
        const struct skeleton_form form =
            skeleton_form_of((struct utf8_character){code, length, true});
        CHECK_THAT(check, form.length <= length * SKELETON_MOST_GROWTH, "U+%X grows", code);
        if (form.length == 1 && form.bytes[0] == ' ')
            continue;
        const struct span once = {form.bytes, form.length};
        CHECK_THAT(check,
                   skeleton_of_pattern(once, &settings, again) == once.length &&
                       memcmp(again, once.bytes, once.length) == 0,
                   "U+%X changes again", code);
    }
    free(again);
}

static void every_encoding_fits_its_room(struct check *check)
{
    for (uint32_t code = 0; code < 0x10100; code++) {
        uint8_t bytes[UTF8_MAX];
        const struct span character = {bytes, utf8_encode(code, bytes)};
        const struct span byte = {(const uint8_t[]){(uint8_t)code}, 1};
        for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++) {
            uint8_t room[8 * ENCODING_MOST_GROWTH];
            CHECK(check, encoding_write(encoding, byte, room) <= ENCODING_MOST_GROWTH);
            CHECK(check, encoding_write(encoding, character, room) <=
                             character.length * ENCODING_MOST_GROWTH);
        }
    }
}

int main(void)
{
    struct check check = check_begin();
    CHECK_RUN(&check, cut_at_every_byte);
    CHECK_RUN(&check, over_many_slices);
    CHECK_RUN(&check, every_character_fits_its_room_and_is_its_own_skeleton);
    CHECK_RUN(&check, every_encoding_fits_its_room);
    return check_end(&check);
}
