/* Output is gathered into large writes unless someone is watching. Whatever goes to either stream
 * first erases the progress line, so that the two never mix on a terminal. */
#include "output/outlet.h"

#include "base/diag.h"
#include "base/terminal.h"

#include <errno.h>
#include <unistd.h>

void outlet_init(struct outlet *outlet, bool line_buffered, bool colour, bool progress)
{
    atomic_init(&outlet->error, 0);
    outlet->is_terminal = isatty(STDOUT_FILENO);
    outlet->is_eager = line_buffered || outlet->is_terminal;
    outlet->terminal = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    outlet->is_mid_line = false;
    outlet->length = 0;
    const bool colours_terminal = colour && outlet->is_terminal;
    if (colours_terminal || progress)
        terminal_tidy_on_signals(colours_terminal);
}

static void send(struct outlet *outlet, struct span bytes)
{
    if (bytes.length == 0 || outlet->error)
        return;
    pthread_mutex_lock(&outlet->terminal);
    terminal_erase_status();
    outlet->error = terminal_write(STDOUT_FILENO, bytes);
    outlet->is_mid_line = outlet->is_terminal && bytes.bytes[bytes.length - 1] != '\n';
    pthread_mutex_unlock(&outlet->terminal);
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
    pthread_mutex_lock(&outlet->terminal);
    terminal_erase_status();
    diag_report(name, "%s", message);
    pthread_mutex_unlock(&outlet->terminal);
}

void outlet_show_progress(struct outlet *outlet, const char *line)
{
    if (pthread_mutex_trylock(&outlet->terminal) != 0)
        return;
    if (!outlet->is_mid_line)
        terminal_show_status(line);
    pthread_mutex_unlock(&outlet->terminal);
}

bool outlet_close(struct outlet *outlet)
{
    outlet_flush(outlet);
    terminal_erase_status();

    /* Some file systems report a failed write only when a descriptor is closed. */
    const int copy = dup(STDOUT_FILENO);
    if (copy >= 0 && close(copy) != 0 && errno != EINTR && !outlet->error)
        outlet->error = errno;
    if (outlet->error)
        diag_report(NULL, "write error: %s", strerror(outlet->error));
    return !outlet->error;
}
