/* How the three modes put numbers, bytes and colour on stdout. Write errors are sticky there, and
 * page_finish reports them. */
#ifndef KMPGREP_COMPARE_PAGE_H
#define KMPGREP_COMPARE_PAGE_H

#include "base/diag.h"
#include "base/span.h"

/* A short string, returned by value so that it can be an argument of printf. */
struct label {
    char text[32];
};

struct label page_count(uint64_t count); /* 1,234,567 */
struct label page_size(uint64_t bytes);  /* 1.18 MiB */
struct label page_time(uint64_t ns);     /* 1.23 ms */
struct label page_byte(uint8_t byte);    /* a, \n or \xff */

static inline const char *page_plural(uint64_t count, const char *ending)
{
    return count == 1 ? "" : ending;
}

/* The terminal's columns, or 80. */
size_t page_width(void);

/* Starts a style, given as SGR parameters, and ends it. Nothing is written without `colour`. */
void page_style(bool colour, const char *style);
void page_plain(bool colour);

/* `text` is UTF-8. */
void page_json_string(struct span text);

/* Flushes stdout. Returns `status`, or EXIT_TROUBLE after reporting a failed write. */
enum exit_status page_finish(enum exit_status status);

#endif
