/* --explain: what the real search builds from its patterns. */
#ifndef KMPGREP_COMPARE_EXPLAIN_H
#define KMPGREP_COMPARE_EXPLAIN_H

#include "compare/compare.h"

/* The patterns are distinct, and none is empty. */
void explain_print(const struct compare_settings *settings);

#endif
