/* The formatters that print matches without their lines. */
#include "output/formatter.h"

static void print_excerpt(struct printer *printer, const struct line *line, const struct hit *hit)
{
    printer_prefix(printer, line, (struct place){hit->start, hit->start, false});
    if (printer->style->colour) {
        const char *line_colour = printer_line_colour(printer, line);
        printer_coloured_text(printer, line_colour, hit->shown_start, hit->start);
        printer_coloured_text(printer, printer_match_colour(printer, line), hit->start, hit->end);
        printer_coloured_text(printer, line_colour, hit->end, hit->shown_end);
    } else {
        sink_text(printer->sink, printer->text, hit->shown_start, hit->shown_end);
    }
    sink_byte(printer->sink, printer->text->terminator);
}

const struct formatter excerpt_formatter = {.match = print_excerpt};

static void print_offset(struct printer *printer, const struct line *line, const struct hit *hit)
{
    printer_line_prefix(printer, line);
    printer_offset(printer, hit->start);
    sink_byte(printer->sink, '\n');
}

const struct formatter offset_formatter = {.match = print_offset};

static void print_hex(struct printer *printer, const struct line *line, const struct hit *hit)
{
    const char *colour = printer_match_colour(printer, line);
    printer_line_prefix(printer, line);
    printer_offset(printer, hit->start);
    printer_separator(printer, true);
    printer_colour_on(printer, colour);
    uint64_t at = hit->start;
    for (struct span part; text_next(printer->text, &at, hit->end, &part);)
        sink_hex(printer->sink, part);
    printer_colour_off(printer, colour);
    sink_byte(printer->sink, '\n');
}

const struct formatter hex_formatter = {.match = print_hex};

static void note_pattern(struct printer *printer, const struct line *line, const struct hit *hit)
{
    (void)line;
    sink_reserve(printer->sink, sizeof hit->pattern);
    sink_write(printer->sink, (struct span){(const uint8_t *)&hit->pattern, sizeof hit->pattern});
}

const struct formatter pattern_formatter = {.match = note_pattern};
