#include "output/hyperlink.h"

#include "base/ascii.h"
#include "base/terminal.h"

enum field { FIELD_PATH, FIELD_LINE, FIELD_COLUMN, FIELD_HOST, FIELD_NONE };

/* Steps over the field that `*template` starts with, if it does. */
static enum field take_field(const char **template)
{
    static const char *const names[] = {[FIELD_PATH] = "{path}",
                                        [FIELD_LINE] = "{line}",
                                        [FIELD_COLUMN] = "{column}",
                                        [FIELD_HOST] = "{host}"};
    for (enum field field = FIELD_PATH; **template == '{' && field < FIELD_NONE; field++) {
        const size_t length = strlen(names[field]);
        if (strncmp(*template, names[field], length) == 0) {
            *template += length;
            return field;
        }
    }
    return FIELD_NONE;
}

bool hyperlink_is_template(const char *template)
{
    bool has_path = false;
    while (*template) {
        const enum field field = take_field(&template);
        has_path |= field == FIELD_PATH;
        if (field != FIELD_NONE)
            continue;
        if (strchr("{}", template[0]))
            return false;
        template += 1;
    }
    return has_path;
}

bool hyperlink_has_column(const struct link_style *style)
{
    return style->template && strstr(style->template, "{column}");
}

/* RFC 3986's unreserved characters, and the slash. */
static bool needs_no_encoding(uint8_t byte)
{
    return ascii_is_word(byte) || (byte != '\0' && strchr("/-.~", byte));
}

static void write_encoded(struct output_buffer *output, struct span text)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t byte = text.bytes[i];
        if (needs_no_encoding(byte)) {
            output_byte(output, byte);
        } else {
            output_byte(output, '%');
            output_byte(output, (uint8_t)digits[byte >> 4]);
            output_byte(output, (uint8_t)digits[byte & 0xF]);
        }
    }
}

static void write_path(struct output_buffer *output, const char *directory, struct span path)
{
    if (path.bytes[0] != '/') {
        if (strcmp(directory, "/") != 0)
            write_encoded(output, span_of_string(directory));
        output_byte(output, '/');
    }
    while (path.length > 2 && memcmp(path.bytes, "./", 2) == 0)
        path = span_after(path, 2);
    write_encoded(output, path);
}

void hyperlink_open(struct output_buffer *output, const struct link_style *style,
                    struct link_target target)
{
    output_string(output, TERMINAL_LINK_START);
    for (const char *rest = style->template; *rest;) {
        switch (take_field(&rest)) {
        case FIELD_PATH:
            write_path(output, style->directory, target.path);
            break;
        case FIELD_LINE:
            relative_numbers_write(target.relative_numbers, output, target.line, 0);
            break;
        case FIELD_COLUMN:
            output_number(output, target.column, 0);
            break;
        case FIELD_HOST:
            write_encoded(output, span_of_string(style->host));
            break;
        case FIELD_NONE:
            output_byte(output, (uint8_t)*rest++);
            break;
        }
    }
    output_string(output, TERMINAL_LINK_END);
}

/* An empty URL ends the link. */
void hyperlink_close(struct output_buffer *output)
{
    output_string(output, TERMINAL_LINK_START TERMINAL_LINK_END);
}
