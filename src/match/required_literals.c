#include "match/compiled.h"

/* Under -i, a match may spell any other character with different bytes. */
static bool is_literal(const struct matcher *matcher, uint8_t byte)
{
    return !matcher->settings.ignore_case || fold_has_only_ascii_partner(&matcher->fold, byte);
}

static struct span longest_literal(const struct matcher *matcher, struct span string)
{
    struct span longest = {string.bytes, 0};
    for (size_t start = 0, end = 1; end <= string.length; end++) {
        if (!is_literal(matcher, string.bytes[end - 1]))
            start = end;
        else if (end - start > longest.length)
            longest = (struct span){string.bytes + start, end - start};
    }
    return longest;
}

size_t matcher_required_literals(const struct matcher *matcher, const struct patterns *given,
                                 struct span *literals, size_t most)
{
    const struct patterns *strings = matcher->rewritten.count > 0 ? &matcher->rewritten : given;
    if (strings->count > most || matcher->rewriter || matcher->settings.multiline)
        return 0;
    for (size_t i = 0; i < strings->count; i++) {
        literals[i] = longest_literal(matcher, patterns_get(strings, i));
        if (literals[i].length == 0)
            return 0;
    }
    return strings->count;
}
