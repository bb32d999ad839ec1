#include "output/printer.h"

#include "base/diag.h"
#include "output/hyperlink.h"

/* Where in a file a link leads. */
struct position {
    uint64_t line;
    uint64_t column;
    struct relative_numbers *relative_numbers;
};

static const struct position top_of_file = {1, 1, NULL};

unsigned printer_number_width(const struct output_style *style, uint64_t size)
{
    if (!style->initial_tab)
        return 0;
    unsigned width = 1;
    for (size += style->line_numbers && size < INT64_MAX; size >= 10; size /= 10)
        width++;
    return width;
}

static void select_graphics(const struct printer *printer, const char *parameters)
{
    output_string(printer->output, "\33[");
    output_string(printer->output, parameters);
    if (printer->style->palette.no_erase)
        output_byte(printer->output, 'm');
    else
        output_string(printer->output, "m\33[K");
}

void printer_colour_on(const struct printer *printer, const char *colour)
{
    if (printer->style->colour && *colour)
        select_graphics(printer, colour);
}

void printer_colour_off(const struct printer *printer, const char *colour)
{
    if (printer->style->colour && *colour)
        select_graphics(printer, "");
}

const char *printer_line_colour(const struct printer *printer, const struct line *line)
{
    const struct palette *palette = &printer->style->palette;
    if (!printer->style->colour)
        return "";
    const bool swapped = printer->is_inverted && palette->swap_when_inverted;
    return line->is_selected != swapped ? palette->selected_line : palette->context_line;
}

const char *printer_match_colour(const struct printer *printer, const struct line *line)
{
    const struct palette *palette = &printer->style->palette;
    if (!printer->style->colour)
        return "";
    return line->is_selected ? palette->selected_match : palette->context_match;
}

void printer_coloured_text(const struct printer *printer, const char *colour, uint64_t start,
                           uint64_t end)
{
    if (start >= end)
        return;
    printer_colour_on(printer, colour);
    output_text(printer->output, printer->text, start, end);
    printer_colour_off(printer, colour);
}

void printer_separator(const struct printer *printer, bool is_selected)
{
    printer_colour_on(printer, printer->style->palette.separator);
    output_byte(printer->output, is_selected ? ':' : '-');
    printer_colour_off(printer, printer->style->palette.separator);
}

void printer_group_separator(const struct printer *printer)
{
    printer_colour_on(printer, printer->style->palette.separator);
    output_string(printer->output, printer->style->group_separator);
    printer_colour_off(printer, printer->style->palette.separator);
    output_byte(printer->output, '\n');
}

static bool has_links(const struct printer *printer)
{
    return printer->style->link.template && printer->name_is_path;
}

static void open_link(const struct printer *printer, struct position position)
{
    if (has_links(printer))
        hyperlink_open(printer->output, &printer->style->link,
                       (struct link_target){printer->name, position.line, position.column,
                                            position.relative_numbers});
}

static void close_link(const struct printer *printer)
{
    if (has_links(printer))
        hyperlink_close(printer->output);
}

static void write_quoted(struct output_buffer *output, struct span name)
{
    while (name.length > 0) {
        const size_t length = diag_harmless_length(name);
        output_write(output, (struct span){name.bytes, length});
        name = span_after(name, length);
        if (name.length > 0) {
            char quoted[DIAG_QUOTED_MAX];
            name = span_after(name, diag_quote_first(name, quoted));
            output_string(output, quoted);
        }
    }
}

/* Off a terminal, a name that a NUL ends is meant for a program, and is never quoted. */
static void print_name(const struct printer *printer, struct position position)
{
    const struct output_style *style = printer->style;
    open_link(printer, position);
    printer_colour_on(printer, style->palette.file_name);
    if (style->quotes_names ||
        ((printer->quotes_name || style->heading) && !style->null_after_name))
        write_quoted(printer->output, printer->name);
    else
        output_write(printer->output, printer->name);
    printer_colour_off(printer, style->palette.file_name);
    close_link(printer);
}

static void print_name_prefix(const struct printer *printer, struct position position,
                              bool is_selected)
{
    print_name(printer, position);
    if (printer->style->null_after_name)
        output_byte(printer->output, '\0');
    else
        printer_separator(printer, is_selected);
}

static bool names_each_line(const struct printer *printer)
{
    return printer->shows_name && !printer->style->heading;
}

static void print_number(const struct printer *printer, const char *colour, uint64_t number)
{
    printer_colour_on(printer, colour);
    output_number(printer->output, number, printer->number_width);
    printer_colour_off(printer, colour);
}

void printer_offset(const struct printer *printer, uint64_t offset)
{
    print_number(printer, printer->style->palette.byte_offset,
                 text_file_offset(printer->text, offset));
}

static void print_name_and_number(const struct printer *printer, const struct line *line,
                                  uint64_t column)
{
    const struct position position = {printer_line_number(printer, line), column,
                                      printer->relative_numbers};
    if (names_each_line(printer))
        print_name_prefix(printer, position, line->is_selected);
    if (printer->style->line_numbers) {
        open_link(printer, position);
        printer_colour_on(printer, printer->style->palette.line_number);
        relative_numbers_write(printer->relative_numbers, printer->output, position.line,
                               printer->number_width);
        printer_colour_off(printer, printer->style->palette.line_number);
        close_link(printer);
        printer_separator(printer, line->is_selected);
    }
}

void printer_line_prefix(const struct printer *printer, const struct line *line)
{
    print_name_and_number(printer, line, 1);
}

void printer_prefix(const struct printer *printer, const struct line *line, struct place place)
{
    const struct output_style *style = printer->style;
    const bool has_column = place.column_at != PRINTER_NO_COLUMN;
    const uint64_t column = has_column ? place.column_at - line->start + 1 : 1;
    print_name_and_number(printer, line, column);
    if (style->columns && has_column) {
        print_number(printer, style->palette.line_number, column);
        printer_separator(printer, line->is_selected);
    }
    if (style->byte_offsets) {
        print_number(printer, style->palette.byte_offset,
                     place.is_match ? text_file_offset(printer->text, place.column_at)
                                    : text_file_line_offset(printer->text, line->start));
        printer_separator(printer, line->is_selected);
    }
    if (style->initial_tab && !place.is_empty &&
        (names_each_line(printer) || style->line_numbers || style->byte_offsets))
        output_byte(printer->output, '\t');
}

void printer_heading(struct printer *printer, bool follows_another)
{
    if (follows_another)
        output_byte(printer->output, '\n');
    if (printer->shows_name)
        printer_listed_name(printer);
}

void printer_file_prefix(const struct printer *printer)
{
    if (printer->shows_name)
        print_name_prefix(printer, top_of_file, true);
}

void printer_count(const struct printer *printer, uint64_t count)
{
    if (count == 0 && printer->shows_name && printer->style->omits_zero_counts)
        return;
    printer_file_prefix(printer);
    output_number(printer->output, count, 0);
    output_byte(printer->output, '\n');
}

void printer_listed_name(const struct printer *printer)
{
    print_name(printer, top_of_file);
    output_byte(printer->output, printer->style->null_after_name ? '\0' : '\n');
}
