/* Standard output, and the progress line that shares the terminal with it. One thread at a time
 * writes; any may show progress. */
#ifndef KMPGREP_OUTPUT_OUTLET_H
#define KMPGREP_OUTPUT_OUTLET_H

#include "base/span.h"

#include <pthread.h>
#include <stdatomic.h>

enum { OUTLET_BUFFER = 32 * KIB };

struct outlet {
    atomic_int error; /* of the first write that failed; nothing is written after it */
    bool is_terminal;
    bool is_eager; /* nothing waits in the buffer */

    /* Held by any thread while it writes to either stream. */
    pthread_mutex_t terminal;
    bool is_mid_line; /* changed under that lock */

    /* Changed only by the thread whose turn it is to write. */
    size_t length;
    uint8_t buffer[OUTLET_BUFFER];
};

/* With `colour` or `progress`, arranges for a fatal signal to leave the terminal clean. */
void outlet_init(struct outlet *outlet, bool line_buffered, bool colour, bool progress);

void outlet_write(struct outlet *outlet, struct span bytes);
void outlet_flush(struct outlet *outlet);

/* Writes a diagnostic, after all output so far. `name` may be NULL. */
void outlet_diagnose(struct outlet *outlet, const char *name, const char *message);

/* Shows one line on standard error, until anything else is written. */
void outlet_show_progress(struct outlet *outlet, const char *line);

/* Flushes for the last time. False, after a diagnostic, if any write failed. */
bool outlet_close(struct outlet *outlet);

#endif
