/* Each clue looks at a file in turn. The first that can prove itself gives the hint, or else the
 * first that is likely. For a tree, the best file of each clue is kept until the end. A clue starts
 * with a memchr or two, which is all that an ordinary file costs it. */
#include "hint/clue.h"

#include "base/utf8.h"

#include <pthread.h>
#include <stdlib.h>

/* Room for any archive's signature, and little enough to cost a large tree next to nothing. */
enum { GLANCE_SIZE = KIB };

static enum certainty clue_wrapping(const struct inquiry *inquiry, struct hint *hint)
{
    const enum hint_wrapping wrapping = inquiry->file->wrapping;
    if (wrapping == HINT_UNWRAPPED || inquiry->settings->opens_archives)
        return NO_CLUE;
    return clue_say(LIKELY, hint, "%s; try --archives",
                    wrapping == HINT_ARCHIVE ? "is an archive, and its members were not opened"
                                             : "is compressed twice, or by compress (.Z)");
}

/* The last volume of a split zip, say, or a self-extracting one in a pipe. */
static enum certainty clue_zip_end(const struct inquiry *inquiry, struct hint *hint)
{
    enum { END_RECORD_SIZE = 22 };
    const struct span text = inquiry->text;
    if (text.length <= END_RECORD_SIZE ||
        !clue_starts_with(span_after(text, text.length - END_RECORD_SIZE), CLUE_BYTES("PK\5\6")))
        return NO_CLUE;
    return clue_say(LIKELY, hint,
                    "ends as a zip does but does not start as one, so its members were not opened; "
                    "unpack it with unzip, or with 7z x if it is split");
}

enum occasion {
    AFTER_A_MISS,
    FOR_EACH_PATTERN, /* also if one of several patterns is plainly lost, while others match */
    ALWAYS,           /* also under -v */
};

static const struct {
    clue *examine;
    bool is_about_decoding; /* so -U silences it */
    enum occasion occasion;
} clues[] = {
    {clue_wrapping, true, AFTER_A_MISS},     {clue_zip_end, true, AFTER_A_MISS},
    {clue_mark, true, AFTER_A_MISS},         {clue_wide_text, true, AFTER_A_MISS},
    {clue_foreign_text, true, ALWAYS},       {clue_encoded_twice, true, AFTER_A_MISS},
    {clue_carriage_returns, true, ALWAYS},   {clue_yen, true, AFTER_A_MISS},
    {clue_accents, false, FOR_EACH_PATTERN}, {clue_escapes, false, AFTER_A_MISS},
    {clue_overstrikes, false, AFTER_A_MISS}, {clue_lookalikes, false, FOR_EACH_PATTERN},
};

struct finding {
    enum certainty certainty;
    size_t clue;
    struct hint hint;
};

struct hints {
    struct hint_settings settings;
    bool pattern_is_non_ascii;

    pthread_mutex_t lock; /* any thread may change what follows, while it holds this */
    uint64_t named_files_hinted;
    struct finding kept[COUNT_OF(clues)]; /* each owns its hint's name */
};

struct hints *hints_new(const struct hint_settings *settings)
{
    struct hints *hints = malloc(sizeof *hints);
    if (hints)
        *hints = (struct hints){.settings = *settings,
                                .pattern_is_non_ascii = !utf8_is_ascii(settings->all_patterns) &&
                                                        utf8_is_valid(settings->all_patterns),
                                .lock = PTHREAD_MUTEX_INITIALIZER};
    return hints;
}

void hints_free(struct hints *hints)
{
    if (!hints)
        return;
    for (size_t i = 0; i < COUNT_OF(clues); i++)
        free((void *)hints->kept[i].hint.name);
    pthread_mutex_destroy(&hints->lock);
    free(hints);
}

size_t hint_head_size(bool is_named, uint64_t ordinal)
{
    return is_named || ordinal < CLUE_FILES_STUDIED ? HINT_SAMPLE_MAX : GLANCE_SIZE;
}

static bool has_missed(const struct hints *hints, const struct hint_file *file)
{
    return !file->matched && !hints->settings.invert;
}

bool hints_want_tail(const struct hints *hints, const struct hint_file *file)
{
    return hint_head_size(file->is_named, file->ordinal) == HINT_SAMPLE_MAX &&
           (has_missed(hints, file) || hints->pattern_is_non_ascii);
}

bool hints_pass_over(const struct hints *hints, struct span head)
{
    typedef uint8_t block __attribute__((vector_size(16)));
    if (hints->pattern_is_non_ascii || head.length < sizeof(block) || !clue_has_byte(head, '\n'))
        return false;
    /* Each clue for an ASCII pattern needs a NUL, an ESC or a backspace, as do most archives. */
    block seen = {0};
    for (size_t at = 0; at < head.length; at += sizeof(block)) {
        block bytes;
        memcpy(&bytes, head.bytes + min_size(at, head.length - sizeof bytes), sizeof bytes);
        seen |= (block)((bytes <= '\b') | (bytes == '\033'));
    }
    uint64_t halves[2];
    memcpy(halves, &seen, sizeof halves);
    return (halves[0] | halves[1]) == 0;
}

static bool is_ordinary(struct span text)
{
    return !clue_has_byte(text, '\0') && !clue_has_byte(text, '\033') &&
           !clue_has_byte(text, '\b') && utf8_is_ascii(text);
}

/* The head and the tail as one text, which the caller frees. NULL if that is no use, or
 * memory is short. Where they do not meet, the characters that the cuts went through are dropped.
 */
static uint8_t *join_tail(const struct hint_file *file, size_t *length)
{
    struct span head = file->head;
    struct span tail = file->tail;
    if (tail.length == 0 || file->is_tail_undecoded || (is_ordinary(tail) && is_ordinary(head)))
        return NULL;
    if (!file->is_whole) {
        head.length = utf8_whole_length(head);
        for (size_t i = 1; i < UTF8_MAX && tail.length > 1 && utf8_is_continuation(*tail.bytes);
             i++)
            tail = span_after(tail, 1);
    }
    *length = head.length + tail.length;
    uint8_t *joined = malloc(*length);
    if (joined) {
        memcpy(joined, head.bytes, head.length);
        memcpy(joined + head.length, tail.bytes, tail.length);
    }
    return joined;
}

/* PDF and the Netpbm images start with lines of text, and go on with anything. */
static bool is_picture(struct span head)
{
    return clue_starts_with(head, CLUE_BYTES("%PDF-")) ||
           (head.length > 2 && head.bytes[0] == 'P' && head.bytes[1] >= '4' &&
            head.bytes[1] <= '7' && head.bytes[2] == '\n');
}

static void examine(const struct hints *hints, const struct hint_file *file, struct finding *best)
{
    struct inquiry inquiry = {&hints->settings, hints->pattern_is_non_ascii, file, file->head};
    size_t length = 0;
    uint8_t *joined = join_tail(file, &length);
    if (joined)
        inquiry.text = (struct span){joined, length};

    enum occasion least_occasion = AFTER_A_MISS;
    if (!has_missed(hints, file))
        least_occasion = hints->settings.pattern_count > 1 ? FOR_EACH_PATTERN : ALWAYS;
    best->certainty = NO_CLUE;
    /* What an archive's bytes seem to show is true of some member at most. */
    const size_t count = file->wrapping == HINT_UNWRAPPED ? COUNT_OF(clues) : 1;
    for (size_t i = 0; i < count && best->certainty != PROVEN; i++) {
        if ((clues[i].is_about_decoding && !hints->settings.decodes) ||
            clues[i].occasion < least_occasion)
            continue;
        struct hint hint;
        hint.name = file->name;
        const enum certainty certainty = clues[i].examine(&inquiry, &hint);
        if (certainty > best->certainty)
            *best = (struct finding){certainty, i, hint};
    }
    free(joined);
}

/* Ties go by name, so that the choice does not depend on which thread came first. */
static void keep_if_better(struct finding *kept, const struct finding *found)
{
    if (found->certainty < kept->certainty ||
        (found->certainty == kept->certainty && strcmp(found->hint.name, kept->hint.name) >= 0))
        return;
    const char *name = strdup(found->hint.name);
    if (!name)
        return;
    free((void *)kept->hint.name);
    *kept = *found;
    kept->hint.name = name;
}

bool hints_judge_file(struct hints *hints, const struct hint_file *file, struct hint *hint)
{
    if (hints->settings.is_hex || hints->settings.pattern_count == 0 || !file->head.bytes ||
        is_picture(file->head))
        return false;
    struct finding found;
    examine(hints, file, &found);
    if (found.certainty == NO_CLUE)
        return false;

    pthread_mutex_lock(&hints->lock);
    if (file->is_named)
        hints->named_files_hinted++;
    else
        keep_if_better(&hints->kept[found.clue], &found);
    pthread_mutex_unlock(&hints->lock);
    *hint = found.hint;
    return file->is_named;
}

static size_t list_kept(const struct hints *hints, struct hint *list, size_t room)
{
    size_t count = 0;
    for (enum certainty certainty = PROVEN; certainty != NO_CLUE; certainty--) {
        for (size_t i = 0; i < COUNT_OF(clues) && count < room; i++) {
            if (hints->kept[i].certainty == certainty)
                list[count++] = hints->kept[i].hint;
        }
    }
    return count;
}

size_t hints_conclude(struct hints *hints, const struct hint_outcome *outcome,
                      struct hint conclusions[HINT_CONCLUSIONS_MAX])
{
    struct hint last = {0};
    const bool has_last =
        !outcome->matched &&
        (clue_no_files(outcome, &last) ||
         (outcome->files_searched > hints->named_files_hinted && !hints->settings.is_hex &&
          clue_regular_expression(&hints->settings, &last)));
    size_t count =
        outcome->selected ? 0 : list_kept(hints, conclusions, HINT_CONCLUSIONS_MAX - has_last);
    if (has_last)
        conclusions[count++] = last;
    return count;
}

const char *hint_for_binary_match(enum hint_wrapping wrapping)
{
    return wrapping == HINT_UNWRAPPED ? "to print the lines all the same, add -a"
                                      : "to search what is packed in it, add --archives";
}

const char *hint_for_directory(void)
{
    return "to search the files in it, add -r";
}
