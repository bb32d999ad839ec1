/* Prints the results of a race. */
#ifndef KMPGREP_COMPARE_SCOREBOARD_H
#define KMPGREP_COMPARE_SCOREBOARD_H

#include "compare/trial.h"

/* Fastest first, then those that did not finish. */
void scoreboard_print_table(const struct trial *trials, size_t count, const struct course *course,
                            bool colour);

/* One object a line, in the order given. What was not measured is null. */
void scoreboard_print_json(const struct trial *trials, size_t count, const struct course *course);

#endif
