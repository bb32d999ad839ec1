/* Links that a terminal can open: the text between two OSC 8 escape sequences. */
#ifndef KMPGREP_OUTPUT_HYPERLINK_H
#define KMPGREP_OUTPUT_HYPERLINK_H

#include "output/relative_numbers.h"
#include "output/style.h"

struct link_target {
    struct span path; /* as it was named or found */
    uint64_t line;
    uint64_t column;
    struct relative_numbers *relative_numbers; /* NULL unless `line` is relative */
};

/* True if the template has {path}, and braces only around known fields. */
bool hyperlink_is_template(const char *template);

bool hyperlink_has_column(const struct link_style *style);

void hyperlink_open(struct output_buffer *output, const struct link_style *style,
                    struct link_target target);
void hyperlink_close(struct output_buffer *output);

#endif
