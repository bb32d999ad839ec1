/* The direct question, prctl(PR_GET_SECCOMP), is itself a call that a filter may kill for. But no
 * filter that lets grep run can forbid reading a file, so the answers come from /proc. */
#include "base/sandbox.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What follows `label` in /proc/self/status, for the caller to free. It is empty if no line has
 * that label, and NULL if the file cannot be read. */
static char *status_field(const char *label)
{
    FILE *status = fopen("/proc/self/status", "re");
    if (!status)
        return NULL;
    const size_t label_length = strlen(label);
    char *line = NULL;
    size_t room = 0;
    bool is_found = false;
    while (!is_found && getline(&line, &room, status) > 0)
        is_found = strncmp(line, label, label_length) == 0;

    if (is_found) {
        memmove(line, line + label_length, strlen(line + label_length) + 1);
    } else if (line && feof(status)) {
        line[0] = '\0';
    } else {
        free(line);
        line = NULL;
    }
    fclose(status);
    return line;
}

static bool is_unfiltered(void)
{
#ifdef __linux__
    const int saved_errno = errno;
    char *mode = status_field("Seccomp:"); /* a kernel without seccomp has no such line */
    const bool is_off = mode && strtol(mode, NULL, 10) == 0;
    free(mode);
    errno = saved_errno;
    return is_off;
#else
    return true;
#endif
}

bool sandbox_allows_optional_calls(void)
{
    enum { UNKNOWN, ALLOWED, FORBIDDEN };
    static atomic_int verdict; /* any thread may set it, since all would set it alike */
    if (verdict == UNKNOWN)
        verdict = is_unfiltered() ? ALLOWED : FORBIDDEN;
    return verdict == ALLOWED;
}

size_t sandbox_cpus_allowed(void)
{
    static const char digits[] = "0123456789abcdef";
    char *mask = status_field("Cpus_allowed:");
    size_t cpus = 0;
    for (const char *at = mask; at && *at; at++) {
        const char *digit = strchr(digits, *at);
        if (digit)
            cpus += (size_t)__builtin_popcount((unsigned)(digit - digits));
    }
    free(mask);
    return cpus;
}
