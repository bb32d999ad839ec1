#include "compare/slide.h"

static struct slide_step compare_at(struct span pattern, struct span text, size_t alignment,
                                    size_t known)
{
    size_t j = known;
    while (j < pattern.length && pattern.bytes[j] == text.bytes[alignment + j])
        j++;
    const bool is_match = j == pattern.length;
    return (struct slide_step){alignment, known, j, is_match, .comparisons = j - known + !is_match};
}

bool slide_next(struct slide *slide, struct slide_step *step)
{
    const struct span pattern = slide->book->pattern;
    if (slide->alignment + pattern.length > slide->text.length)
        return false;
    *step = compare_at(pattern, slide->text, slide->alignment, slide->known);
    step->nextval = slide->book->nextval[step->matched];
    step->shift = (size_t)((int32_t)step->matched - step->nextval);

    slide->alignment += step->shift;
    slide->known = step->nextval < 0 ? 0 : (size_t)step->nextval;
    slide->matches += step->is_match;
    slide->comparisons += step->comparisons;
    return true;
}

size_t slide_naive_comparisons(struct span pattern, struct span text)
{
    size_t comparisons = 0;
    for (size_t alignment = 0; alignment + pattern.length <= text.length; alignment++)
        comparisons += compare_at(pattern, text, alignment, 0).comparisons;
    return comparisons;
}
