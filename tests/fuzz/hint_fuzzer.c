/* Shows the hints any pattern and any file. Whatever they say must be one line that is harmless on
 * a terminal. The first four bytes choose the flags, the mark, and where the parts end. */
#include "hint/hint.h"

#include <stdlib.h>

enum { CHOICES = 4 };

static void require_one_line(const struct hint *hint)
{
    const size_t length = strnlen(hint->sentence, sizeof hint->sentence);
    if (length == 0 || length >= sizeof hint->sentence - 1)
        abort();
    for (size_t i = 0; i < length; i++) {
        if ((uint8_t)hint->sentence[i] < ' ')
            abort();
    }
}

/* A copy of exactly its size, so that a sanitizer sees any read beyond it. */
static struct span take(struct span *rest, size_t most)
{
    const size_t length = min_size(most, rest->length);
    uint8_t *copy = malloc(max_size(length, 1));
    if (!copy)
        abort();
    memcpy(copy, rest->bytes, length);
    *rest = span_after(*rest, length);
    return (struct span){copy, length};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const marks[] = {"", "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"};
    if (size < CHOICES)
        return 0;
    struct span rest = {data + CHOICES, size - CHOICES};
    const struct span pattern = take(&rest, data[2] % 32);
    const struct span tail = take(&rest, data[3]);
    const struct span head = take(&rest, HINT_SAMPLE_MAX);
    const struct charset charset = {.utf8 = true};
    const struct hint_settings settings = {
        .patterns = {pattern},
        .pattern_count = 1,
        .all_patterns = pattern,
        .charset = &charset,
        .ignore_case = data[0] & 1,
        .whole_words = data[0] & 2,
        .line_start = data[0] & 4,
        .line_end = data[0] & 8,
        .has_lines = true,
        .decodes = true,
        .encoding_has_yen = data[0] & 16,
    };
    const struct hint_file file = {
        .name = "file",
        .is_named = data[0] & 32,
        .is_whole = data[0] & 64,
        .is_transcoded = data[1] & 2,
        .is_tail_undecoded = (data[1] & 6) == 6,
        .mark = span_of_string(marks[data[1] % COUNT_OF(marks)]),
        .head = head,
        .tail = tail,
    };

    struct hints *hints = hints_new(&settings);
    struct hint said[HINT_CONCLUSIONS_MAX];
    if (hints_judge_file(hints, &file, said))
        require_one_line(said);
    const size_t count = hints_conclude(hints, &(struct hint_outcome){.files_searched = 1}, said);
    for (size_t i = 0; i < count; i++)
        require_one_line(&said[i]);
    hints_free(hints);
    free((void *)pattern.bytes);
    free((void *)head.bytes);
    free((void *)tail.bytes);
    return 0;
}
