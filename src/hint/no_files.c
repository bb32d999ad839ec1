/* A search that had nothing to read. The hint names the two causes that left out most. */
#include "hint/clue.h"

#include <inttypes.h>
#include <stdio.h>

static const struct {
    const char *cause;
    const char *cure;
} omissions[HINT_OMISSIONS] = {
    [HINT_BY_INCLUDE] = {"--include", "it takes one glob for a file's name, as in '*.c'"},
    [HINT_BY_EXCLUDE] = {"--exclude", "narrow it"},
    [HINT_BY_EXCLUDE_DIRECTORY] = {"--exclude-dir", "narrow it"},
    [HINT_BY_GLOB] = {"--glob (-g)", "with a slash it is matched from the working directory"},
    [HINT_BY_TYPE] = {"--type (-t) or --type-not", "--type-list shows what each type takes in"},
    [HINT_BY_SIZE] = {"--max-filesize", "raise it"},
    [HINT_BY_DEPTH] = {"--max-depth", "raise it"},
    [HINT_BY_IGNORE_RULES] = {"ignore rules (.gitignore, .ignore)", "try --no-gitignore"},
    [HINT_AS_HIDDEN] = {"--no-hidden", "try --hidden"},
    [HINT_AS_BINARY] = {"the rule for binary files", "try -a"},
    [HINT_AS_LINK] = {"the rule for symbolic links", "-R follows them"},
    [HINT_ON_OTHER_FILE_SYSTEM] = {"--one-file-system", "drop it"},
};

/* The cause that left out most, `except` aside; HINT_OMISSIONS if there is none. */
static size_t commonest(const struct hint_outcome *outcome, size_t except)
{
    size_t best = HINT_OMISSIONS;
    uint64_t most = 0;
    for (size_t i = 0; i < HINT_OMISSIONS; i++) {
        if (i != except && outcome->left_out[i] > most) {
            most = outcome->left_out[i];
            best = i;
        }
    }
    return best;
}

static const char *cure_for(const struct hint_outcome *outcome, size_t omission)
{
    return omission == HINT_BY_INCLUDE && outcome->include_has_braces
               ? "it takes no braces, but -g does"
               : omissions[omission].cure;
}

bool clue_no_files(const struct hint_outcome *outcome, struct hint *hint)
{
    if (outcome->chose_empty_input)
        return clue_say(LIKELY, hint,
                        "standard input was searched, and is empty; name . to search the working "
                        "directory");
    const size_t first = commonest(outcome, HINT_OMISSIONS);
    if (outcome->files_searched > 0 || first == HINT_OMISSIONS)
        return false;

    char also[HINT_SENTENCE_MAX / 2] = "";
    const size_t second = commonest(outcome, first);
    if (second != HINT_OMISSIONS)
        (void)snprintf(also, sizeof also, "; %s left out %" PRIu64 " (%s)", omissions[second].cause,
                       outcome->left_out[second], cure_for(outcome, second));
    return clue_say(LIKELY, hint, "no file was searched: %s left out %" PRIu64 " (%s)%s",
                    omissions[first].cause, outcome->left_out[first], cure_for(outcome, first),
                    also);
}
