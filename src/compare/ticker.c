#include "compare/ticker.h"

#include <stdio.h>
#include <unistd.h>

static const char erase_line[] = "\r\033[K";

static void erase(void)
{
    const ssize_t written = write(STDERR_FILENO, erase_line, sizeof erase_line - 1);
    (void)written; /* a terminal that is gone needs no tidying */
}

static void erase_and_die(int number)
{
    erase();
    signal(number, SIG_DFL);
    raise(number);
}

struct ticker ticker_start(bool allowed)
{
    struct ticker ticker = {0};
    ticker.visible =
        allowed && isatty(STDERR_FILENO) && sigaction(SIGINT, NULL, &ticker.on_interrupt) == 0;
    if (ticker.visible && ticker.on_interrupt.sa_handler != SIG_IGN)
        signal(SIGINT, erase_and_die);
    return ticker;
}

void ticker_show(const struct ticker *ticker, size_t done, size_t total, const char *name)
{
    static const char bar[] = "=======================";
    const int width = (int)sizeof bar - 1;
    if (ticker->visible)
        fprintf(stderr, "%s[%-*.*s] %zu/%zu %s", erase_line, width, width * (int)done / (int)total,
                bar, done + 1, total, name);
}

void ticker_stop(const struct ticker *ticker)
{
    if (ticker->visible) {
        erase();
        sigaction(SIGINT, &ticker->on_interrupt, NULL);
    }
}
