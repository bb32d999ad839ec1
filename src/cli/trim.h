/* What spreadsheets, web pages and `cat` leave round the lines of a list. */
#ifndef KMPGREP_CLI_TRIM_H
#define KMPGREP_CLI_TRIM_H

#include "base/span.h"

/* The line without the byte-order marks that it starts with. */
struct span trim_marks(struct span line);

/* The line without the blanks round it, and then without the double quotes round that. */
struct span trim_line(struct span line);

/* Why the line probably needs trim_line, as in "ends in a blank"; NULL if it does not. */
const char *trim_find_fault(struct span line);

#endif
