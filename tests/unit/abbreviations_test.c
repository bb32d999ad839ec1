/* Every spelling that release 1.0.0 accepted still names the option that it named there. The lists
 * below are that release's, and must not grow. */
#include "check.h"
#include "cli/lexer.h"

#include <string.h>

/* clang-format off */
static const char *const names_of_grep[] = {
    "regexp", "file", "ignore-case", "word-regexp", "invert-match", "recursive", "line-number",
    "only-matching", "count", "files-with-matches", "context", "fixed-strings", "line-regexp",
    "max-count", "no-ignore-case", "files-without-match", "quiet", "after-context",
    "before-context", "group-separator", "no-group-separator", "byte-offset", "with-filename",
    "no-filename", "label", "initial-tab", "null", "color", "line-buffered",
    "dereference-recursive", "include", "exclude", "exclude-from", "exclude-dir", "directories",
    "devices", "binary", "text", "binary-files", "null-data", "no-messages", "version", "help",
    "extended-regexp", "basic-regexp", "perl-regexp", "unix-byte-offsets",
    "fixed-regexp", "silent", "colour", NULL};

static const char *const own_names[] = {
    "and", "not", "range", "overlap", "hex", "count-lines", "count-each", "total", "offsets",
    "window", "json", "vimgrep", "column", "encoding", "compare", "time-limit", "explain",
    "trace", "threads", "simd", "mmap", "no-mmap", "block-size", "max-line-size", "stats",
    "progress",
    NULL};

static const struct { char letter; const char *name; } letters[] = {
    {'e', "regexp"}, {'f', "file"}, {'i', "ignore-case"}, {'y', "ignore-case"},
    {'w', "word-regexp"}, {'v', "invert-match"}, {'r', "recursive"}, {'n', "line-number"},
    {'o', "only-matching"}, {'c', "count"}, {'l', "files-with-matches"}, {'C', "context"},
    {'F', "fixed-strings"}, {'x', "line-regexp"}, {'m', "max-count"},
    {'L', "files-without-match"}, {'q', "quiet"}, {'A', "after-context"}, {'B', "before-context"},
    {'b', "byte-offset"}, {'H', "with-filename"}, {'h', "no-filename"}, {'T', "initial-tab"},
    {'Z', "null"}, {'R', "dereference-recursive"}, {'d', "directories"}, {'D', "devices"},
    {'U', "binary"}, {'a', "text"}, {'z', "null-data"}, {'j', "threads"}, {'s', "no-messages"},
    {'V', "version"}, {'E', "extended-regexp"}, {'G', "basic-regexp"}, {'P', "perl-regexp"},
    {'u', "unix-byte-offsets"}};
/* clang-format on */

/* An alias stands for its option's first name. */
static const char *first_name(const char *name)
{
    static const char *const aliases[][2] = {
        {"fixed-regexp", "fixed-strings"}, {"silent", "quiet"}, {"colour", "color"}};
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (strcmp(name, aliases[i][0]) == 0)
            return aliases[i][1];
    }
    return name;
}

/* How many of these options the prefix fits, up to 2. One that it spells out is the only one. */
static unsigned count_fitting(const char *const *names, const char *prefix, const char **meant)
{
    unsigned count = 0;
    for (; *names; names++) {
        if (strcmp(*names, prefix) == 0) {
            *meant = first_name(*names);
            return 1;
        }
        if (strncmp(*names, prefix, strlen(prefix)) != 0)
            continue;
        count = count == 0 || (count == 1 && strcmp(*meant, first_name(*names)) == 0) ? 1 : 2;
        *meant = first_name(*names);
    }
    return count;
}

/* The release's rule: a whole name, or else the one option of GNU grep's that fits, or else, if
 * none of those does, the one of its own. NULL if it refused the prefix. */
static const char *meaning_in_release(const char *prefix)
{
    const char *of_grep = NULL;
    const char *own = NULL;
    const unsigned grep_count = count_fitting(names_of_grep, prefix, &of_grep);
    const unsigned own_count = count_fitting(own_names, prefix, &own);
    if (own_count == 1 && (grep_count == 0 || strcmp(own, prefix) == 0))
        return own;
    return grep_count == 1 ? of_grep : NULL;
}

static const char *meaning_now(const char *word)
{
    const char *const words[] = {word, "value", NULL};
    struct lexer lexer = {.words = words};
    struct argument argument = {0};
    struct complaint complaint = {0};
    return lexer_next(&lexer, &argument, &complaint) ? option_spec(argument.id)->name : "none";
}

static void check_prefixes(struct check *check, const char *const *names)
{
    for (; *names; names++) {
        for (size_t length = 1; length <= strlen(*names); length++) {
            char word[OPTION_PHRASE_MAX];
            snprintf(word, sizeof word, "--%.*s", (int)length, *names);
            const char *meant = meaning_in_release(word + 2);
            if (meant)
                CHECK_THAT(check, strcmp(meaning_now(word), meant) == 0, "%s was --%s", word,
                           meant);
        }
    }
}

static void abbreviations_keep_their_meaning(struct check *check)
{
    check_prefixes(check, names_of_grep);
    check_prefixes(check, own_names);
    CHECK(check, strcmp(meaning_in_release("la"), "label") == 0);
    CHECK(check, strcmp(meaning_in_release("no-ignore"), "no-ignore-case") == 0);
}

static void letters_keep_their_meaning(struct check *check)
{
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        const char word[] = {'-', letters[i].letter, '\0'};
        CHECK_THAT(check, strcmp(meaning_now(word), letters[i].name) == 0, "%s was --%s", word,
                   letters[i].name);
    }
}

int main(void)
{
    struct check check = check_begin();
    CHECK_RUN(&check, abbreviations_keep_their_meaning);
    CHECK_RUN(&check, letters_keep_their_meaning);
    return check_end(&check);
}
