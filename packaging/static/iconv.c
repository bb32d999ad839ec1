/* The static program's iconv. glibc's would load its converters from the machine that it runs on,
 * which may have none, or ones made for another glibc. This one behaves the same everywhere: it
 * converts to UTF-8 from the Unicode forms, and from each single-byte encoding that the building
 * machine knew. Any other name is refused. */
#include "base/common.h"
#include "base/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NAME_MAX_BYTES = 32, UNDEFINED = 0xFFFF };

struct single_byte_name {
    char name[NAME_MAX_BYTES];
    uint16_t table;
};

#include "encodings.h" /* written by tabulate.py */

struct converter {
    char name[NAME_MAX_BYTES];
    uint8_t unit_size;
    bool big_endian;
    const uint16_t *table; /* NULL for a Unicode form */
};

/* kmpgrep reads a byte order mark itself. Without one, the order is glibc's on x86 and Arm. */
static const struct converter unicode_forms[] = {
    {"UTF-8", 1, false, NULL},   {"UTF-16", 2, false, NULL}, {"UTF-16LE", 2, false, NULL},
    {"UTF-16BE", 2, true, NULL}, {"UTF-32", 4, false, NULL}, {"UTF-32LE", 4, false, NULL},
    {"UTF-32BE", 4, true, NULL},
};

static bool look_up(const char *name, struct converter *converter)
{
    for (size_t i = 0; i < COUNT_OF(unicode_forms); i++) {
        if (strcasecmp(name, unicode_forms[i].name) == 0) {
            *converter = unicode_forms[i];
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(single_byte_names); i++) {
        if (strcasecmp(name, single_byte_names[i].name) == 0) {
            *converter =
                (struct converter){.table = single_byte_tables[single_byte_names[i].table]};
            return true;
        }
    }
    return false;
}

iconv_t iconv_open(const char *to, const char *from)
{
    struct converter found;
    struct converter *converter = NULL;
    if (strcasecmp(to, "UTF-8") == 0 && look_up(from, &found))
        converter = malloc(sizeof found);
    else
        errno = EINVAL;
    return converter ? memcpy(converter, &found, sizeof found) : (iconv_t)-1;
}

int iconv_close(iconv_t converter)
{
    free(converter);
    return 0;
}

struct reading {
    int error; /* as iconv sets errno */
    uint32_t code;
    size_t width;
};

static uint32_t unit_at(const struct converter *converter, const uint8_t *bytes)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < converter->unit_size; i++)
        unit = unit << 8 | bytes[converter->big_endian ? i : converter->unit_size - 1 - i];
    return unit;
}

static struct reading read_wide(const struct converter *converter, struct span input)
{
    enum { HIGH = 0xD800, LOW = 0xDC00, SURROGATES = 0x400, PAIRED = 0x10000, LAST = 0x10FFFF };
    if (input.length < converter->unit_size)
        return (struct reading){.error = EINVAL};
    const uint32_t first = unit_at(converter, input.bytes);
    if (converter->unit_size == 2 && first - HIGH < SURROGATES) {
        if (input.length < 4)
            return (struct reading){.error = EINVAL};
        const uint32_t low = unit_at(converter, input.bytes + 2) - LOW;
        return (struct reading){low < SURROGATES ? 0 : EILSEQ,
                                PAIRED + (first - HIGH) * SURROGATES + low, 4};
    }
    const bool is_character = first <= LAST && first - HIGH >= 2 * SURROGATES;
    return (struct reading){is_character ? 0 : EILSEQ, first, converter->unit_size};
}

static struct reading read_character(const struct converter *converter, struct span input)
{
    if (converter->table) {
        const uint32_t code = converter->table[input.bytes[0]];
        return (struct reading){code == UNDEFINED ? EILSEQ : 0, code, 1};
    }
    if (converter->unit_size > 1)
        return read_wide(converter, input);
    const struct utf8_character first = utf8_first(input);
    return (struct reading){first.valid ? 0 : EILSEQ, first.code, first.length};
}

size_t iconv(iconv_t converter, char **from, size_t *from_left, char **to, size_t *to_left)
{
    while (from && *from && *from_left > 0) {
        const struct reading next =
            read_character(converter, (struct span){(const uint8_t *)*from, *from_left});
        uint8_t text[UTF8_MAX];
        const size_t length = next.error ? 0 : utf8_encode(next.code, text);
        if (next.error || length > *to_left) {
            errno = next.error ? next.error : E2BIG;
            return (size_t)-1;
        }
        memcpy(*to, text, length);
        *to += length;
        *to_left -= length;
        *from += next.width;
        *from_left -= next.width;
    }
    return 0;
}
