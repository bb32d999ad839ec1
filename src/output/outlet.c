#include "output/outlet.h"

#include "base/diag.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

static const char erase_line[] = "\r\33[K";
static const char reset_colours[] = "\33[m";

/* What the signal handler has to undo, and its word to the other threads to add nothing more. */
static atomic_bool progress_is_shown;
static atomic_bool colours_are_used;
static atomic_bool is_dying;

/* Returns 0 or an errno value. */
static int write_all(int descriptor, struct span bytes)
{
    while (bytes.length > 0 && !is_dying) {
        const ssize_t written = write(descriptor, bytes.bytes, bytes.length);
        if (written >= 0)
            bytes = span_after(bytes, (size_t)written);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return errno;
    }
    while (is_dying)
        pause();
    return 0;
}

static void clean_up_and_die(int number)
{
    is_dying = true;
    /* If one of these fails, nothing more can be done. */
    if (colours_are_used)
        (void)!write(STDOUT_FILENO, reset_colours, sizeof reset_colours - 1);
    if (progress_is_shown)
        (void)!write(STDERR_FILENO, erase_line, sizeof erase_line - 1);
    raise(number);
}

static void catch_fatal_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    const struct sigaction action = {.sa_handler = clean_up_and_die,
                                     .sa_flags = (int)(SA_RESETHAND | SA_NODEFER)};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction old;
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
}

void outlet_init(struct outlet *outlet, bool line_buffered, bool colour, bool progress)
{
    atomic_init(&outlet->error, 0);
    outlet->is_terminal = isatty(STDOUT_FILENO);
    outlet->is_eager = line_buffered || outlet->is_terminal;
    outlet->screen = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    outlet->is_mid_line = false;
    outlet->length = 0;
    colours_are_used = colour && outlet->is_terminal;
    if (colours_are_used || progress)
        catch_fatal_signals();
}

/* The screen is locked. */
static void erase_progress(void)
{
    if (progress_is_shown)
        write_all(STDERR_FILENO, span_of_string(erase_line));
    progress_is_shown = false;
}

static void send(struct outlet *outlet, struct span bytes)
{
    if (bytes.length == 0 || outlet->error)
        return;
    pthread_mutex_lock(&outlet->screen);
    erase_progress();
    outlet->error = write_all(STDOUT_FILENO, bytes);
    outlet->is_mid_line = outlet->is_terminal && bytes.bytes[bytes.length - 1] != '\n';
    pthread_mutex_unlock(&outlet->screen);
}

void outlet_flush(struct outlet *outlet)
{
    send(outlet, (struct span){outlet->buffer, outlet->length});
    outlet->length = 0;
}

void outlet_write(struct outlet *outlet, struct span bytes)
{
    if (bytes.length > OUTLET_BUFFER - outlet->length)
        outlet_flush(outlet);
    if (outlet->is_eager || bytes.length >= OUTLET_BUFFER) {
        send(outlet, bytes);
    } else {
        memcpy(outlet->buffer + outlet->length, bytes.bytes, bytes.length);
        outlet->length += bytes.length;
    }
}

void outlet_diagnose(struct outlet *outlet, const char *name, const char *message)
{
    outlet_flush(outlet);
    pthread_mutex_lock(&outlet->screen);
    erase_progress();
    diag_report(name, "%s", message);
    pthread_mutex_unlock(&outlet->screen);
}

void outlet_show_progress(struct outlet *outlet, const char *line)
{
    if (pthread_mutex_trylock(&outlet->screen) != 0)
        return;
    if (!outlet->is_mid_line) {
        progress_is_shown = true;
        write_all(STDERR_FILENO, span_of_string(line));
    }
    pthread_mutex_unlock(&outlet->screen);
}

bool outlet_close(struct outlet *outlet)
{
    outlet_flush(outlet);
    erase_progress();

    /* Some file systems report a failed write only when a descriptor is closed. */
    const int copy = dup(STDOUT_FILENO);
    if (copy >= 0 && close(copy) != 0 && errno != EINTR && !outlet->error)
        outlet->error = errno;
    if (outlet->error)
        diag_report(NULL, "write error: %s", strerror(outlet->error));
    return !outlet->error;
}
