/* A formatter turns the lines and matches that a search hands it into output. */
#ifndef KMPGREP_OUTPUT_FORMATTER_H
#define KMPGREP_OUTPUT_FORMATTER_H

#include "output/printer.h"

/* For each line: begin_line, then match for each match in order, then end_line. A formatter that
 * has neither of the outer two gets only matches, and of their lines only the index and start. */
struct formatter {
    void (*begin_line)(struct printer *printer, const struct line *line);
    void (*match)(struct printer *printer, const struct line *line, const struct hit *hit);
    void (*end_line)(struct printer *printer, const struct line *line);
};

extern const struct formatter line_formatter;
extern const struct formatter vimgrep_formatter;
extern const struct formatter json_formatter;
extern const struct formatter excerpt_formatter; /* -o and --window */
extern const struct formatter offset_formatter;
extern const struct formatter hex_formatter;

/* Writes each match's pattern as a uint32_t, for --count-each to add up in order. */
extern const struct formatter pattern_formatter;

#endif
