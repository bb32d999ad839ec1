/* Parsers of option values. Each complaint names the option, the value and what was expected. */
#ifndef KMPGREP_CLI_VALUES_H
#define KMPGREP_CLI_VALUES_H

#include "base/isa.h"
#include "cli/lexer.h"

/* grep's numbers may start with blanks and a sign, and stop growing at INT64_MAX. A negative limit
 * is none at all, UINT64_MAX. */
bool value_lines(struct argument argument, uint64_t *lines, struct complaint *complaint);
bool value_limit(struct argument argument, uint64_t *limit, struct complaint *complaint);

/* Digits and then perhaps K, M or G; from `least` to `most`. */
bool value_size(struct argument argument, uint64_t least, uint64_t most, uint64_t *size,
                struct complaint *complaint);

/* START:END, two sizes. They are 0 and UINT64_MAX where left out. */
bool value_range(struct argument argument, uint64_t *start, uint64_t *end,
                 struct complaint *complaint);

/* Seconds above 0, perhaps with a fraction. */
bool value_duration(struct argument argument, uint64_t *nanoseconds, struct complaint *complaint);

/* The place among the option's choices of the one that the value spells or abbreviates. */
bool value_choice(struct argument argument, unsigned *place, struct complaint *complaint);

/* Takes grep's synonyms too, in either case. Leaves `when` alone if there is no value. */
bool value_when(struct argument argument, enum option_when *when, struct complaint *complaint);

/* An instruction set that this CPU runs. */
bool value_isa(struct argument argument, enum isa *isa, struct complaint *complaint);

#endif
