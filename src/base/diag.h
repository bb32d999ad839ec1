/* Diagnostics: one line on stderr, `kmpgrep: NAME: cause`. Safe from any thread; no allocation. */
#ifndef KMPGREP_BASE_DIAG_H
#define KMPGREP_BASE_DIAG_H

#include "base/span.h"

#include <stdio.h>

enum exit_status { EXIT_SELECTED = 0, EXIT_NOTHING_SELECTED = 1, EXIT_TROUBLE = 2 };

/* `name` is the file or value at fault, or NULL. Control characters in it are quoted. */
void diag_report(const char *name, const char *format, ...) PRINTF_LIKE(2, 3);

/* Reports, then exits with EXIT_TROUBLE. Only for use before a search has found anything. */
_Noreturn void diag_die(const char *name, const char *format, ...) PRINTF_LIKE(2, 3);

enum { DIAG_QUOTED_MAX = 9 };

/* The length of `text` before its first control character. */
size_t diag_harmless_length(struct span text);

/* Writes the first byte or control character of `text` to `quoted`, as a string that is harmless on
 * a terminal. Returns how many bytes of `text` that was. */
size_t diag_quote_first(struct span text, char quoted[DIAG_QUOTED_MAX]);

/* The same for a string, which it steps along. */
void diag_quote_next(const char **name, char quoted[DIAG_QUOTED_MAX]);

/* As much of `text` as fits in `room`, quoted in that way. Returns `room`. */
const char *diag_quote(const char *text, char *room, size_t size);

#endif
