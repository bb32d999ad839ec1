/* The dealer hands the blocks that lie ahead of a decompressor out to other threads. It adds to the
 * decompressor's intake, never waits for input, and consumes none. When anything goes wrong, from
 * damage to a lack of memory, it merely has nothing to offer. */
#ifndef KMPGREP_INPUT_DECODE_DEALER_H
#define KMPGREP_INPUT_DECODE_DEALER_H

#include "input/decode/block_job.h"
#include "input/decode/extent.h"
#include "input/decode/intake.h"

struct dealer;

/* `threads` counts the caller's, and is 2 or more. Small members are put together until they come
 * to `job_size` bytes of input. NULL if memory is short, or limited by `ulimit -v`. */
struct dealer *dealer_open(struct intake *intake, size_t threads, size_t job_size);

/* Takes NULL too. */
void dealer_close(struct dealer *self);

/* To be called at the start of a block, which the intake has come to. Gives a job that has decoded
 * the input from there on, good until that input is consumed; or NULL, and then the block is the
 * caller's to decode. */
const struct block_job *dealer_take(struct dealer *self, struct block_start here,
                                    extent_finder *find_extent);

/* To be called now and then in between, to keep the other threads supplied. */
void dealer_feed(struct dealer *self);

bool dealer_has_jobs(const struct dealer *self);

#endif
