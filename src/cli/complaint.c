#include "cli/complaint.h"

#include "base/diag.h"

#include <stdarg.h>
#include <string.h>

bool complain(struct complaint *complaint, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint->text, sizeof complaint->text, format, arguments);
    va_end(arguments);
    return false;
}

static void report_quoted(const char *file, const char *lead, const char *text)
{
    char quoted[COMPLAINT_MAX * DIAG_QUOTED_MAX];
    diag_report(file, "%s%s", lead, diag_quote(text, quoted, sizeof quoted));
}

void complaint_report(const struct complaint *complaint)
{
    report_quoted(complaint->file, "", complaint->text);
    if (*complaint->hint)
        report_quoted(NULL, "hint: ", complaint->hint);
}
