/* --compare from start to finish: load the input, give each engine its turn, judge, and print. */
#ifndef KMPGREP_COMPARE_RACE_H
#define KMPGREP_COMPARE_RACE_H

#include "compare/compare.h"
#include "compare/roster.h"

/* The patterns are distinct, and none is empty. */
enum exit_status race_run(const struct compare_settings *settings, const struct roster *roster);

#endif
