#include "output/printer.h"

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
    sink_string(printer->sink, "\33[");
    sink_string(printer->sink, parameters);
    if (printer->style->palette.no_erase)
        sink_byte(printer->sink, 'm');
    else
        sink_string(printer->sink, "m\33[K");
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
    sink_text(printer->sink, printer->text, start, end);
    printer_colour_off(printer, colour);
}

void printer_separator(const struct printer *printer, bool is_selected)
{
    printer_colour_on(printer, printer->style->palette.separator);
    sink_byte(printer->sink, is_selected ? ':' : '-');
    printer_colour_off(printer, printer->style->palette.separator);
}

void printer_group_separator(const struct printer *printer)
{
    printer_colour_on(printer, printer->style->palette.separator);
    sink_string(printer->sink, printer->style->group_separator);
    printer_colour_off(printer, printer->style->palette.separator);
    sink_byte(printer->sink, '\n');
}

static void print_name(const struct printer *printer)
{
    printer_colour_on(printer, printer->style->palette.file_name);
    sink_write(printer->sink, printer->name);
    printer_colour_off(printer, printer->style->palette.file_name);
}

static void print_name_prefix(const struct printer *printer, bool is_selected)
{
    if (!printer->shows_name)
        return;
    print_name(printer);
    if (printer->style->null_after_name)
        sink_byte(printer->sink, '\0');
    else
        printer_separator(printer, is_selected);
}

static void print_number(const struct printer *printer, const char *colour, uint64_t number)
{
    printer_colour_on(printer, colour);
    sink_number(printer->sink, number, printer->number_width);
    printer_colour_off(printer, colour);
}

void printer_offset(const struct printer *printer, uint64_t offset)
{
    print_number(printer, printer->style->palette.byte_offset,
                 text_file_offset(printer->text, offset));
}

void printer_line_prefix(const struct printer *printer, const struct line *line)
{
    print_name_prefix(printer, line->is_selected);
    if (printer->style->line_numbers) {
        print_number(printer, printer->style->palette.line_number,
                     printer_line_number(printer, line));
        printer_separator(printer, line->is_selected);
    }
}

void printer_prefix(const struct printer *printer, const struct line *line, struct place place)
{
    const struct output_style *style = printer->style;
    printer_line_prefix(printer, line);
    if (style->columns && place.column_at != PRINTER_NO_COLUMN) {
        print_number(printer, style->palette.line_number, place.column_at - line->start + 1);
        printer_separator(printer, line->is_selected);
    }
    if (style->byte_offsets) {
        printer_offset(printer, place.offset);
        printer_separator(printer, line->is_selected);
    }
    if (style->initial_tab && !place.is_empty &&
        (printer->shows_name || style->line_numbers || style->byte_offsets))
        sink_byte(printer->sink, '\t');
}

void printer_count(const struct printer *printer, uint64_t count)
{
    print_name_prefix(printer, true);
    sink_number(printer->sink, count, 0);
    sink_byte(printer->sink, '\n');
}

void printer_listed_name(const struct printer *printer)
{
    print_name(printer);
    sink_byte(printer->sink, printer->style->null_after_name ? '\0' : '\n');
}
