/* The formatters that print whole lines: once each, or for --vimgrep once for each match. */
#include "output/formatter.h"

static void begin_line(struct printer *printer, const struct line *line)
{
    printer->printed_to = line->start;
    printer->matches = 0;
}

/* As in GNU grep, the match's colour takes over from the line's with no reset between. */
static void print_through(struct printer *printer, const struct line *line,
                          const struct excerpt *match)
{
    const char *colour = printer_match_colour(printer, line);
    if (!*colour)
        return;
    printer_colour_on(printer, printer_line_colour(printer, line));
    sink_text(printer->sink, printer->text, printer->printed_to, match->start);
    printer_coloured_text(printer, colour, match->start, match->end);
    printer->printed_to = match->end;
}

/* A CR at the end stays outside the colour, whose closing sequence would erase the line. */
static void print_rest(struct printer *printer, const struct line *line)
{
    const char *colour = printer_line_colour(printer, line);
    if (*colour && printer->printed_to < line->end) {
        const struct span last = text_get(printer->text, line->end - 1, line->end);
        const uint64_t end = line->end - (last.length > 0 && last.bytes[0] == '\r');
        printer_coloured_text(printer, colour, printer->printed_to, end);
        printer->printed_to = end;
    }
    sink_text(printer->sink, printer->text, printer->printed_to, line->end);
    sink_byte(printer->sink, printer->text->terminator);
}

/* The prefix waits for the first match, whose column it gives. */
static void add_match(struct printer *printer, const struct line *line, const struct excerpt *match)
{
    if (printer->matches++ == 0)
        printer_prefix(printer, line, (struct place){match->start, line->start, false});
    print_through(printer, line, match);
}

static void end_line(struct printer *printer, const struct line *line)
{
    if (printer->matches == 0) {
        const bool has_empty_match = line->is_selected && !printer->is_inverted;
        printer_prefix(printer, line,
                       (struct place){has_empty_match ? line->start : PRINTER_NO_COLUMN,
                                      line->start, line->start == line->end});
    }
    print_rest(printer, line);
}

const struct formatter line_formatter = {
    .separate_groups = printer_group_separator,
    .begin_line = begin_line,
    .match = add_match,
    .end_line = end_line,
    .binary_notice = FORMATTER_GREP_NOTICE,
};

static void print_line_for_match(struct printer *printer, const struct line *line,
                                 const struct excerpt *match)
{
    printer->matches++;
    printer->printed_to = line->start;
    printer_prefix(printer, line, (struct place){match->start, match->start, false});
    print_through(printer, line, match);
    print_rest(printer, line);
}

static void end_line_without_match(struct printer *printer, const struct line *line)
{
    if (printer->matches == 0)
        end_line(printer, line);
}

const struct formatter vimgrep_formatter = {
    .separate_groups = printer_group_separator,
    .begin_line = begin_line,
    .match = print_line_for_match,
    .end_line = end_line_without_match,
    .binary_notice = FORMATTER_GREP_NOTICE,
};
