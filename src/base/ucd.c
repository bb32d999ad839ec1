#include "base/ucd.h"

#include "base/common.h"
#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

/* What is asked of one character. */
struct entry {
    bool is_letter_or_digit;
    bool is_mark;
    uint8_t combining_class;
};

#ifdef HAVE_UTF8PROC

#include <utf8proc.h>

struct ucd {
    LIBRARY_POINTER(utf8proc_get_property);
    LIBRARY_POINTER(utf8proc_decompose_char);
    LIBRARY_POINTER(utf8proc_toupper);
    LIBRARY_POINTER(utf8proc_tolower);
};

struct ucd *ucd_open(char failure[LIBRARY_FAILURE_MAX])
{
    struct ucd *ucd = memory_allocate(1, sizeof *ucd);
    const struct library_function functions[] = {
        LIBRARY_FUNCTION(ucd, utf8proc_get_property),
        LIBRARY_FUNCTION(ucd, utf8proc_decompose_char),
        LIBRARY_FUNCTION(ucd, utf8proc_toupper),
        LIBRARY_FUNCTION(ucd, utf8proc_tolower),
    };
    if (library_load(UTF8PROC_SONAME, functions, COUNT_OF(functions), failure))
        return ucd;
    free(ucd);
    return NULL;
}

static struct entry look_up(const struct ucd *ucd, uint32_t code)
{
    const utf8proc_property_t *property = ucd->utf8proc_get_property((int32_t)code);
    const int category = property->category;
    return (struct entry){
        .is_letter_or_digit =
            (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
            category == UTF8PROC_CATEGORY_ND || category == UTF8PROC_CATEGORY_NL,
        .is_mark = category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME,
        .combining_class = (uint8_t)property->combining_class,
    };
}

uint32_t ucd_upper(const struct ucd *ucd, uint32_t code)
{
    /* utf8proc gives ß the capital ẞ, which neither Unicode's own table nor a locale does. */
    enum { SHARP_S = 0xDF };
    return code == SHARP_S ? code : (uint32_t)ucd->utf8proc_toupper((int32_t)code);
}

uint32_t ucd_lower(const struct ucd *ucd, uint32_t code)
{
    return (uint32_t)ucd->utf8proc_tolower((int32_t)code);
}

size_t ucd_decompose(const struct ucd *ucd, uint32_t code, uint32_t parts[UCD_MOST_PARTS])
{
    int unused_boundary = 0;
    const utf8proc_ssize_t count = ucd->utf8proc_decompose_char(
        (int32_t)code, (int32_t *)parts, UCD_MOST_PARTS, UTF8PROC_DECOMPOSE, &unused_boundary);
    if (count >= 1 && count <= UCD_MOST_PARTS)
        return (size_t)count;
    parts[0] = code;
    return 1;
}

#else /* No database can be opened, so the functions after the first are only there to link. */

struct ucd *ucd_open(char failure[LIBRARY_FAILURE_MAX])
{
    snprintf(failure, LIBRARY_FAILURE_MAX, "this kmpgrep was built without utf8proc");
    return NULL;
}

static struct entry look_up(const struct ucd *ucd, uint32_t code)
{
    (void)ucd;
    (void)code;
    return (struct entry){0};
}

uint32_t ucd_upper(const struct ucd *ucd, uint32_t code)
{
    (void)ucd;
    return code;
}

uint32_t ucd_lower(const struct ucd *ucd, uint32_t code)
{
    (void)ucd;
    return code;
}

size_t ucd_decompose(const struct ucd *ucd, uint32_t code, uint32_t parts[UCD_MOST_PARTS])
{
    (void)ucd;
    parts[0] = code;
    return 1;
}

#endif

bool ucd_is_letter_or_digit(const struct ucd *ucd, uint32_t code)
{
    return look_up(ucd, code).is_letter_or_digit;
}

bool ucd_is_mark(const struct ucd *ucd, uint32_t code)
{
    return look_up(ucd, code).is_mark;
}

uint8_t ucd_combining_class(const struct ucd *ucd, uint32_t code)
{
    return look_up(ucd, code).combining_class;
}
