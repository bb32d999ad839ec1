/* --trace: KMP's steps over the start of a file, drawn or as JSON. */
#ifndef KMPGREP_COMPARE_TRACE_H
#define KMPGREP_COMPARE_TRACE_H

#include "compare/compare.h"

/* There is one pattern, which is not empty, and at most one file. */
enum exit_status trace_print(const struct compare_settings *settings);

#endif
