#include "compare/trace.h"

#include "compare/corpus.h"
#include "compare/drawing.h"
#include "compare/page.h"

#include <inttypes.h>

enum { TRACE_LIMIT = 4 * KIB };

static void draw(struct slide *slide, bool cut_short, bool colour)
{
    const struct span pattern = slide->book->pattern;
    if (pattern.length > slide->text.length) {
        puts("The pattern is longer than the text, so there is no alignment to try.");
    } else {
        struct drawing drawing = drawing_start(pattern, slide->text, colour);
        for (struct slide_step step; slide_next(slide, &step);)
            drawing_add(&drawing, &step);
    }
    putchar('\n');
    if (cut_short)
        puts("Only the first 4 KiB of the input are traced.");
    printf("%s match%s in %s byte%s. Comparisons: KMP %s, naive search %s.\n",
           page_count(slide->matches).text, page_plural(slide->matches, "es"),
           page_count(slide->text.length).text, page_plural(slide->text.length, "s"),
           page_count(slide->comparisons).text,
           page_count(slide_naive_comparisons(pattern, slide->text)).text);
}

static const char *json_boolean(bool value)
{
    return value ? "true" : "false";
}

static void print_json(struct slide *slide, bool cut_short)
{
    for (struct slide_step step; slide_next(slide, &step);)
        printf("{\"alignment\":%zu,\"known\":%zu,\"matched\":%zu,\"match\":%s,\"comparisons\":%zu,"
               "\"nextval\":%" PRId32 ",\"shift\":%zu}\n",
               step.alignment, step.known, step.matched, json_boolean(step.is_match),
               step.comparisons, step.nextval, step.shift);
    printf("{\"text_bytes\":%zu,\"truncated\":%s,\"matches\":%zu,\"kmp_comparisons\":%zu,"
           "\"naive_comparisons\":%zu}\n",
           slide->text.length, json_boolean(cut_short), slide->matches, slide->comparisons,
           slide_naive_comparisons(slide->book->pattern, slide->text));
}

enum exit_status trace_print(const struct compare_settings *settings)
{
    struct corpus corpus = corpus_load(settings, TRACE_LIMIT);
    struct textbook book = textbook_build(patterns_get(settings->patterns, 0));
    struct slide slide = {&book, .text = {corpus.bytes, corpus.text_bytes}};
    if (!corpus_is_lost(&corpus)) {
        if (settings->json)
            print_json(&slide, corpus.cut_short != NULL);
        else
            draw(&slide, corpus.cut_short != NULL, settings->colour);
    }
    const enum exit_status found = slide.matches ? EXIT_SELECTED : EXIT_NOTHING_SELECTED;
    const enum exit_status status = corpus.incomplete ? EXIT_TROUBLE : found;
    textbook_free(&book);
    corpus_free(&corpus);
    return status;
}
