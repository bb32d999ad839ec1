/* The line on stderr that shows whose turn it is. It is erased at the end, and by Ctrl-C. */
#ifndef KMPGREP_COMPARE_TICKER_H
#define KMPGREP_COMPARE_TICKER_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

struct ticker {
    bool visible;
    struct sigaction on_interrupt; /* as it was before */
};

/* It is visible if it is allowed and stderr is a terminal. */
struct ticker ticker_start(bool allowed);

void ticker_show(const struct ticker *ticker, size_t done, size_t total, const char *name);

void ticker_stop(const struct ticker *ticker);

#endif
