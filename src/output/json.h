/* The records of ripgrep's JSON schema that stand round those of json_formatter. */
#ifndef KMPGREP_OUTPUT_JSON_H
#define KMPGREP_OUTPUT_JSON_H

#include "output/printer.h"

struct json_statistics {
    uint64_t nanoseconds;
    uint64_t searches;
    uint64_t searches_with_match;
    uint64_t bytes_searched;
    uint64_t bytes_printed;
    uint64_t matched_lines;
    uint64_t matches;
};

void json_begin_file(const struct printer *printer);
void json_end_file(const struct printer *printer, const struct json_statistics *statistics);
void json_summary(struct sink *sink, const struct json_statistics *statistics);

#endif
