/* A pattern that was meant as a regular expression. Code is full of the same signs, so only shapes
 * that code seldom has count: a|b does, and a || b, a[0], *p and $HOME do not. Where flags can say
 * what the expression meant, the hint spells them out. */
#include "base/ascii.h"
#include "hint/clue.h"

enum { COMMAND_MAX = 160 };

enum sign_kind { PLAIN, ESCAPED, LINE_START, LINE_END, WORD_EDGE, EITHER, ANYTHING, CLASS };

struct sign {
    enum sign_kind kind;
    size_t length;
};

static bool is_one_of(uint8_t byte, const char *set)
{
    return byte != '\0' && strchr(set, byte);
}

static uint8_t byte_at(struct span pattern, size_t at)
{
    return at < pattern.length ? pattern.bytes[at] : '\0';
}

static struct sign read_backslash(struct span pattern, size_t at)
{
    const uint8_t next = byte_at(pattern, at + 1);
    const bool is_first = at == 0;
    const bool is_last = at + 2 == pattern.length;
    if (next == '\\')
        return (struct sign){PLAIN, 2};
    if (next == '|' && !is_first && !is_last)
        return (struct sign){EITHER, 2};
    if (is_one_of(next, ".*+?[]()$^"))
        return (struct sign){ESCAPED, 2};
    /* \bin and C:\data are paths. */
    const bool ends_at_edge = pattern.length > 4 && pattern.bytes[pattern.length - 2] == '\\' &&
                              is_one_of(pattern.bytes[pattern.length - 1], "b>");
    if (ends_at_edge && (is_last || (is_first && is_one_of(next, "b<"))))
        return (struct sign){WORD_EDGE, 2};
    if (is_first && next == '<' && ascii_is_letter(byte_at(pattern, at + 2)))
        return (struct sign){WORD_EDGE, 2};
    if (is_one_of(next, "dswS") && !ascii_is_letter(byte_at(pattern, at + 2)))
        return (struct sign){CLASS, 2};
    return (struct sign){PLAIN, 1};
}

static struct sign read_bracket(struct span rest)
{
    static const char *const ranges[] = {"0-9", "1-9", "a-z", "A-Z", "a-f", "A-F", "[:"};
    rest.length = min_size(rest.length, COMMAND_MAX);
    const struct span inside = {rest.bytes + 1, span_length_before(rest, ']') - 1};
    const bool is_closed = inside.length + 1 < rest.length;
    const bool is_either_case = inside.length == 2 && ascii_is_letter(inside.bytes[0]) &&
                                (inside.bytes[0] ^ inside.bytes[1]) == 0x20;
    /* [^1] is a footnote in Markdown, and an index in C#. */
    const bool is_repeated = is_one_of(byte_at(rest, inside.length + 2), "*+");
    if (is_closed &&
        (is_either_case || (inside.length > 1 && inside.bytes[0] == '^' && is_repeated)))
        return (struct sign){CLASS, inside.length + 2};
    for (size_t i = 0; i < COUNT_OF(ranges) && is_closed; i++) {
        if (clue_has(inside, span_of_string(ranges[i])))
            return (struct sign){CLASS, inside.length + 2 + (inside.bytes[0] == '[')};
    }
    return (struct sign){PLAIN, 1};
}

static struct sign read_sign(struct span pattern, size_t at)
{
    const uint8_t byte = pattern.bytes[at];
    const uint8_t before = at > 0 ? pattern.bytes[at - 1] : '\0';
    const uint8_t next = byte_at(pattern, at + 1);
    if (byte == '\\')
        return read_backslash(pattern, at);
    if (byte == '[')
        return read_bracket(span_after(pattern, at));
    if (byte == '^' && (at == 0 || before == '|') && next && next != '=')
        return (struct sign){LINE_START, 1};
    if (byte == '$' && at + 1 == pattern.length && before && before != '$')
        return (struct sign){LINE_END, 1};
    if (byte == '|' && before && next && !is_one_of(before, "| '\"") && !is_one_of(next, "| ='\""))
        return (struct sign){EITHER, 1};
    if (byte == '.' && next == '*' && !is_one_of(before, "%*-") &&
        !is_one_of(byte_at(pattern, at + 2), ";"))
        return (struct sign){ANYTHING, 2};
    if (byte == '.' && next == '+' && !is_one_of(before, "0123456789. "))
        return (struct sign){ANYTHING, 2};
    return (struct sign){PLAIN, 1};
}

/* A pattern taken apart, with its fixed parts written as arguments for a shell. */
struct reading {
    struct span first_sign;
    size_t signs[CLASS + 1]; /* how many of each kind */
    size_t parts;
    bool is_in_part;
    bool is_unspeakable; /* too long, or not for printing */
    size_t length;
    char command[COMMAND_MAX];
};

static void write_text(struct reading *reading, const char *text)
{
    const size_t length = strlen(text);
    if (reading->length + length >= sizeof reading->command) {
        reading->is_unspeakable = true;
        return;
    }
    memcpy(reading->command + reading->length, text, length + 1);
    reading->length += length;
}

static void end_part(struct reading *reading)
{
    if (reading->is_in_part)
        write_text(reading, "'");
    reading->is_in_part = false;
}

static void add_to_part(struct reading *reading, uint8_t byte)
{
    if (!reading->is_in_part)
        write_text(reading,
                   reading->parts++ > 0 && reading->signs[ANYTHING] ? " --and '" : " -e '");
    reading->is_in_part = true;
    reading->is_unspeakable |= byte < ' ' || byte == 0x7F;
    write_text(reading, byte == '\'' ? "'\\''" : (const char[]){(char)byte, '\0'});
}

static void read_pattern(struct reading *reading, struct span pattern)
{
    for (size_t at = 0; at < pattern.length;) {
        struct sign sign = read_sign(pattern, at);
        sign.length = min_size(sign.length, pattern.length - at);
        if (sign.kind != PLAIN && reading->first_sign.length == 0)
            reading->first_sign = (struct span){pattern.bytes + at, sign.length};
        reading->signs[sign.kind]++;
        at += sign.length;
        if (sign.kind == PLAIN || sign.kind == ESCAPED)
            add_to_part(reading, pattern.bytes[at - 1]);
        else
            end_part(reading);
        /* A group or a repeat has no spelling in flags. */
        reading->is_unspeakable |= sign.kind == PLAIN && is_one_of(pattern.bytes[at - 1], "*+?[^$");
    }
    end_part(reading);
}

/* The flags that, before the command, say what the expression meant; NULL if none do. */
static const char *flags_for(const struct reading *reading, struct span pattern, bool invert)
{
    const size_t *signs = reading->signs;
    const size_t bounds = signs[LINE_START] + signs[LINE_END] + signs[WORD_EDGE];
    if (reading->is_unspeakable || signs[CLASS] ||
        (signs[EITHER] && (bounds || signs[ANYTHING] || clue_has_byte(pattern, '('))) ||
        (signs[ANYTHING] && (bounds || (invert && reading->parts > 1))))
        return NULL;
    if (signs[WORD_EDGE])
        return signs[WORD_EDGE] == 2 ? " -w" : NULL;
    if (signs[LINE_START] && signs[LINE_END])
        return " --line-start --line-end";
    if (signs[LINE_START])
        return " --line-start";
    return signs[LINE_END] ? " --line-end" : "";
}

static const char *advice_for(const struct reading *reading)
{
    if (reading->signs[CLASS])
        return "search for a fixed part, or use a tool for regular expressions";
    if (reading->signs[EITHER])
        return "give each alternative its own -e";
    if (reading->signs[ANYTHING])
        return "give one part as the pattern, and each other with --and";
    if (reading->signs[LINE_START] || reading->signs[LINE_END])
        return "anchor a fixed part with --line-start or --line-end";
    return "leave out the backslashes";
}

static bool is_printable(struct span text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] < ' ' || text.bytes[i] > '~')
            return false;
    }
    return true;
}

bool clue_regular_expression(const struct hint_settings *settings, struct hint *hint)
{
    for (size_t i = 0; i < min_size(settings->pattern_count, HINT_PATTERNS_MAX); i++) {
        const struct span pattern = settings->patterns[i];
        struct reading reading = {0};
        if (pattern.length <= KIB)
            read_pattern(&reading, pattern);
        const struct span sign = reading.first_sign;
        if (sign.length == 0 || !is_printable(sign))
            continue;
        if (reading.parts == 0)
            write_text(&reading, " -e ''");
        const char *flags = flags_for(&reading, pattern, settings->invert);
        clue_say(LIKELY, hint, "a pattern is a fixed string, so %.*s matches only itself; %s%s%s",
                 (int)sign.length, (const char *)sign.bytes, flags ? "try" : advice_for(&reading),
                 flags ? flags : "", flags ? reading.command : "");
        return true;
    }
    return false;
}
