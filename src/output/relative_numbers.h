/* Lets a chunk of a file print its lines before anyone knows how many lines come before it. Each
 * line number is left in the output as a placeholder, which is replaced just before the output is
 * delivered. */
#ifndef KMPGREP_OUTPUT_RELATIVE_NUMBERS_H
#define KMPGREP_OUTPUT_RELATIVE_NUMBERS_H

#include "base/output_buffer.h"

/* Starts zeroed, and serves one output buffer. */
struct relative_numbers {
    uint64_t excess; /* output_written is this much more than the length of the final output */

    /* Private. */
    uint64_t last_end; /* of the newest placeholder, as output_written counts */
};

void relative_numbers_put_placeholder(struct relative_numbers *numbers,
                                      struct output_buffer *output, uint64_t number,
                                      unsigned width);

/* As output_number if `numbers` is NULL. */
ALWAYS_INLINE void relative_numbers_write(struct relative_numbers *numbers,
                                          struct output_buffer *output, uint64_t number,
                                          unsigned width)
{
    if (numbers)
        relative_numbers_put_placeholder(numbers, output, number, width);
    else
        output_number(output, number, width);
}

/* Must precede output_rewind to that length. */
void relative_numbers_rewind(struct relative_numbers *numbers, const struct output_buffer *output,
                             uint64_t length);

/* Replaces each placeholder with its number plus `base`. The buffer must be emptied next. */
void relative_numbers_resolve(struct relative_numbers *numbers, struct output_buffer *output,
                              uint64_t base);

#endif
