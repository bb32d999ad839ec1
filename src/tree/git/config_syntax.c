/* A file is read a byte at a time, and each setting is spelt out in the scratch space without its
 * quotes and escapes. That is never longer than the text it came from, but for a dot and two NULs.
 */
#include "tree/git/config_syntax.h"

#include "base/ascii.h"

#include <stdlib.h>
#include <strings.h>

enum { END = -1 };

struct config_parser config_parser(struct span text, char *scratch)
{
    return (struct config_parser){.rest = text, .scratch = scratch, .line = 1};
}

/* CRLF is one newline. */
static int peek(const struct config_parser *parser)
{
    const struct span rest = parser->rest;
    if (rest.length == 0)
        return END;
    return rest.length > 1 && rest.bytes[0] == '\r' && rest.bytes[1] == '\n' ? '\n' : rest.bytes[0];
}

static int take(struct config_parser *parser)
{
    const int byte = peek(parser);
    if (byte != END)
        parser->rest = span_after(parser->rest, byte == parser->rest.bytes[0] ? 1 : 2);
    parser->line += byte == '\n';
    return byte;
}

static bool take_if(struct config_parser *parser, int byte)
{
    return peek(parser) == byte && take(parser) == byte;
}

static bool is_at_line_end(const struct config_parser *parser)
{
    return peek(parser) == '\n' || peek(parser) == END;
}

static bool is_blank(int byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static bool is_in_name(int byte)
{
    return ascii_is_alnum((uint8_t)byte) || byte == '-';
}

static void skip_blanks(struct config_parser *parser)
{
    while (is_blank(peek(parser)))
        take(parser);
}

static void skip_comment(struct config_parser *parser)
{
    if (peek(parser) == '#' || peek(parser) == ';') {
        while (!is_at_line_end(parser))
            take(parser);
    }
}

/* `section]` or `section "subsection"]` */
static bool read_header(struct config_parser *parser)
{
    char *out = parser->scratch;
    while (is_in_name(peek(parser)) || peek(parser) == '.')
        *out++ = (char)take(parser);
    if (is_blank(peek(parser))) {
        skip_blanks(parser);
        if (!take_if(parser, '"'))
            return false;
        *out++ = '.';
        while (!take_if(parser, '"')) {
            take_if(parser, '\\');
            if (is_at_line_end(parser))
                return false;
            *out++ = (char)take(parser);
        }
    }
    *out++ = '.';
    parser->section_length = (size_t)(out - parser->scratch);
    return parser->section_length > 1 && take_if(parser, ']');
}

/* What a backslash and `byte` stand for; NUL if nothing. */
static char unescape(int byte)
{
    switch (byte) {
    case 'n':
        return '\n';
    case 't':
        return '\t';
    case 'b':
        return '\b';
    default:
        return byte == '\\' || byte == '"' ? (char)byte : '\0';
    }
}

static bool read_value(struct config_parser *parser, char *value)
{
    char *out = value;
    char *end = value; /* of what is not trailing blanks */
    bool is_quoted = false;
    for (;;) {
        if (!is_quoted)
            skip_comment(parser);
        if (is_at_line_end(parser))
            break;
        const int byte = take(parser);
        if (is_blank(byte) && !is_quoted) {
            if (out > value)
                *out++ = (char)byte;
            continue;
        }
        if (byte == '"')
            is_quoted = !is_quoted;
        else if (byte != '\\')
            *out++ = (char)byte;
        else if (is_at_line_end(parser))
            take(parser);
        else if (!(*out++ = unescape(take(parser))))
            return false;
        end = out;
    }
    *end = '\0';
    return !is_quoted;
}

static bool read_setting(struct config_parser *parser, struct config_setting *setting)
{
    if (!ascii_is_letter((uint8_t)peek(parser)))
        return false;
    char *out = parser->scratch + parser->section_length;
    while (is_in_name(peek(parser)))
        *out++ = (char)take(parser);
    *out++ = '\0';
    *setting = (struct config_setting){parser->scratch, NULL};
    skip_blanks(parser);
    if (!take_if(parser, '='))
        return is_at_line_end(parser);
    setting->value = out;
    return read_value(parser, out);
}

bool config_next(struct config_parser *parser, struct config_setting *setting)
{
    while (!parser->has_failed) {
        skip_blanks(parser);
        skip_comment(parser);
        if (peek(parser) == END)
            break;
        if (take_if(parser, '\n'))
            continue;
        if (take_if(parser, '['))
            parser->has_failed = !read_header(parser);
        else if (read_setting(parser, setting))
            return true;
        else
            parser->has_failed = true;
    }
    return false;
}

/* Reads a word in a shell's single quotes. Returns what follows its NUL in `out`, or NULL. */
static char *read_quoted(struct config_parser *parser, char *out)
{
    do {
        if (!take_if(parser, '\''))
            return NULL;
        while (!take_if(parser, '\'')) {
            if (peek(parser) == END)
                return NULL;
            *out++ = (char)take(parser);
        }
    } while (take_if(parser, '\\') && (*out++ = (char)take(parser)));
    *out++ = '\0';
    return out;
}

/* 'key'='value' or 'key'= or, from an older git, 'key=value' or 'key' */
bool config_next_parameter(struct config_parser *parser, struct config_setting *setting)
{
    skip_blanks(parser);
    if (peek(parser) == END)
        return false;
    *setting = (struct config_setting){parser->scratch, NULL};
    char *value = read_quoted(parser, parser->scratch);
    parser->has_failed = !value;
    if (value && !take_if(parser, '=')) {
        char *equals = strchr(parser->scratch, '=');
        if (equals) {
            *equals = '\0';
            setting->value = equals + 1;
        }
    } else if (value && peek(parser) == '\'') {
        setting->value = value;
        parser->has_failed = !read_quoted(parser, value);
    }
    return !parser->has_failed;
}

bool config_is_true(const char *value)
{
    return !value || strcasecmp(value, "true") == 0 || strcasecmp(value, "yes") == 0 ||
           strcasecmp(value, "on") == 0 || strtol(value, NULL, 0) != 0;
}
