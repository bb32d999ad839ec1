/* Which lines start a record. */
#ifndef KMPGREP_SEARCH_SELECT_RECORD_RULE_H
#define KMPGREP_SEARCH_SELECT_RECORD_RULE_H

#include "search/select/log.h"
#include "search/select/timeline.h"

/* The most that a rule looks at before a line: the LF, CR and LF that show an empty line. */
enum { RECORD_RULE_LOOK_BACK = 3 };

/* How much of a line settles it. */
static inline uint64_t record_rule_reach(const struct log_settings *log)
{
    return max_u64(TIMESTAMP_REACH, log->record_prefix.length);
}

/* `end` is where the line ends, or at least record_rule_reach past its start. */
bool record_rule_starts(const struct log_settings *log, const struct timeline *timeline,
                        uint64_t start, uint64_t end);

#endif
