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

void complaint_report(const struct complaint *complaint)
{
    char quoted[COMPLAINT_MAX * DIAG_QUOTED_MAX] = "";
    char *end = quoted;
    for (const char *text = complaint->text; *text; end += strlen(end))
        diag_quote_next(&text, end);
    diag_report(complaint->file, "%s", quoted);
}
