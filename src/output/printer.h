/* What all formatters share: the input that they are printing from, and the prefixes and colours of
 * GNU grep. */
#ifndef KMPGREP_OUTPUT_PRINTER_H
#define KMPGREP_OUTPUT_PRINTER_H

#include "output/pattern_tally.h"
#include "output/relative_numbers.h"
#include "output/style.h"

struct line {
    uint64_t start;
    uint64_t end;     /* where its terminator is, or would be */
    uint64_t index;   /* from 0, after the printer's `lines_before` */
    bool is_selected; /* otherwise it is context */
    bool is_terminated;
};

/* A match, and the text that is shown for it. */
struct excerpt {
    uint64_t start;
    uint64_t end;
    uint64_t shown_start; /* with what --window adds */
    uint64_t shown_end;
    uint32_t pattern;
};

struct printer {
    const struct output_style *style;
    struct output_buffer *output;
    struct text *text;
    struct pattern_tally *pattern_tally;
    struct span name;
    bool shows_name;
    bool quotes_name;  /* for archive members, whose names are untrusted */
    bool name_is_path; /* a real file, which a hyperlink can point to */
    bool is_inverted;
    bool prints_total; /* --total */
    unsigned number_width;
    uint64_t lines_before;
    struct relative_numbers *relative_numbers; /* NULL unless `lines_before` is yet to be added */

    /* Of the current record, under --records: its start in the text, and in the file. */
    uint64_t record_start;
    uint64_t record_offset;

    /* Of the current line. */
    uint64_t printed_to;
    uint64_t matches;
    uint64_t shown_end; /* under --max-columns */
};

static inline uint64_t printer_line_number(const struct printer *printer, const struct line *line)
{
    return printer->lines_before + line->index + 1;
}

/* The width that -T gives numbers in a file of this size. */
unsigned printer_number_width(const struct output_style *style, uint64_t size);

void printer_colour_on(const struct printer *printer, const char *colour);
void printer_colour_off(const struct printer *printer, const char *colour);

/* "" where colour is off. */
const char *printer_line_colour(const struct printer *printer, const struct line *line);
const char *printer_match_colour(const struct printer *printer, const struct line *line);

void printer_coloured_text(const struct printer *printer, const char *colour, uint64_t start,
                           uint64_t end);

#define PRINTER_NO_COLUMN UINT64_MAX

/* The position that a prefix reports. */
struct place {
    uint64_t column_at; /* the offset whose column is given */
    bool is_match;      /* -b prints `column_at`, not the line's offset */
    bool is_empty;
};

/* Prints the name and the line number, if enabled. */
void printer_line_prefix(const struct printer *printer, const struct line *line);

/* Prints all enabled prefixes. */
void printer_prefix(const struct printer *printer, const struct line *line, struct place place);

void printer_offset(const struct printer *printer, uint64_t offset);
void printer_separator(const struct printer *printer, bool is_selected);
void printer_group_separator(const struct printer *printer);

void printer_heading(struct printer *printer, bool follows_another);

/* The reports on a whole file. */
void printer_file_prefix(const struct printer *printer);
void printer_count(const struct printer *printer, uint64_t count);
void printer_listed_name(const struct printer *printer);

#endif
