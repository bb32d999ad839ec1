/* Decodes blocks from memory into memory, as a job for a queue. A job either gives exactly what
 * the codec would give in the course of the file, or fails without saying why. */
#ifndef KMPGREP_INPUT_DECODE_BLOCK_JOB_H
#define KMPGREP_INPUT_DECODE_BLOCK_JOB_H

#include "input/decode/codec.h"

/* A place in a file where a block starts, and all that decoding from there depends on. */
struct block_start {
    uint64_t offset;
    const struct codec *codec;
    struct block_context context;
};

struct job_buffer {
    uint8_t *bytes;
    size_t capacity;
};

struct block_job {
    struct block_start start; /* steps do not change it, so it may be read at any time */

    /* The rest is for the thread that holds the job, and for the caller once it is done. */
    bool has_succeeded;
    size_t consumed;
    size_t produced;
    struct job_buffer text;
    struct block_context next; /* of the block after */
    struct decoder decoder;

    struct job_buffer input;
    size_t input_length;
    size_t room;
    bool is_in_block;
};

/* `input`, which is copied, is one block of a member or any number of whole members. `room` is for
 * their text. False if memory is short. */
bool block_job_prepare(struct block_job *job, struct block_start start, struct span input,
                       size_t room);

/* For queue_settings. Each takes a block_job. */
bool block_job_step(void *argument);
void block_job_release(void *argument);

#endif
