/* Draws the steps of a slide. The text is cut into panels as wide as the page; each is headed by
 * its part of the text, and has a row for each step that is decided there. */
#ifndef KMPGREP_COMPARE_DRAWING_H
#define KMPGREP_COMPARE_DRAWING_H

#include "compare/slide.h"

struct drawing {
    struct span pattern;
    struct span text;
    bool colour;
    size_t widest_byte; /* of the pattern, in columns */
    size_t width;       /* of a panel, in columns */
    size_t from, to;    /* the part of the text in the current panel */
};

/* Prints the legend. */
struct drawing drawing_start(struct span pattern, struct span text, bool colour);

void drawing_add(struct drawing *drawing, const struct slide_step *step);

#endif
