/* JSON Lines in ripgrep's schema. Text that is not UTF-8 is given in base64. */
#include "output/formatter.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/utf8.h"

static void put_escaped(struct sink *sink, struct span text)
{
    size_t plain = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!json_needs_escape(text.bytes[i]))
            continue;
        char escaped[JSON_ESCAPED_MAX];
        const size_t length = json_escape_byte(text.bytes[i], escaped);
        sink_write(sink, (struct span){text.bytes + plain, i - plain});
        sink_write(sink, (struct span){(const uint8_t *)escaped, length});
        plain = i + 1;
    }
    sink_write(sink, span_after(text, plain));
}

static void put_base64(struct sink *sink, struct text *text, uint64_t start, uint64_t end)
{
    static const uint8_t digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (struct span group; text_next(text, &start, min_u64(start + 3, end), &group);) {
        uint32_t bits = 0;
        for (size_t i = 0; i < group.length; i++)
            bits |= (uint32_t)group.bytes[i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            sink_byte(sink, i <= group.length ? digits[bits >> (18 - 6 * i) & 63] : '=');
    }
}

static void put_data(struct sink *sink, struct text *text, uint64_t start, uint64_t end)
{
    if (text_is_valid(text, start, end, utf8_valid_length)) {
        sink_string(sink, "{\"text\":\"");
        for (struct span part; text_next(text, &start, end, &part);)
            put_escaped(sink, part);
    } else {
        sink_string(sink, "{\"bytes\":\"");
        put_base64(sink, text, start, end);
    }
    sink_string(sink, "\"}");
}

ALWAYS_INLINE void put_field(struct sink *sink, const char *before, uint64_t value)
{
    sink_string(sink, before);
    sink_number(sink, value, 0);
}

static void begin_record(const struct printer *printer, const char *type)
{
    struct text name = {.held = {printer->name.bytes, 0, printer->name.length, true}};
    sink_string(printer->sink, "{\"type\":\"");
    sink_string(printer->sink, type);
    sink_string(printer->sink, "\",\"data\":{\"path\":");
    put_data(printer->sink, &name, 0, name.held.end);
}

static void begin_line(struct printer *printer, const struct line *line)
{
    struct sink *sink = printer->sink;
    begin_record(printer, line->is_selected ? "match" : "context");
    sink_string(sink, ",\"lines\":");
    put_data(sink, printer->text, line->start, line->end + line->is_terminated);
    if (printer->style->line_numbers)
        put_field(sink, ",\"line_number\":", printer_line_number(printer, line));
    else
        sink_string(sink, ",\"line_number\":null");
    put_field(sink, ",\"absolute_offset\":", text_file_line_offset(printer->text, line->start));
    sink_string(sink, ",\"submatches\":[");
    printer->matches = 0;
}

static void add_match(struct printer *printer, const struct line *line, const struct excerpt *match)
{
    struct sink *sink = printer->sink;
    if (printer->matches++ > 0)
        sink_byte(sink, ',');
    sink_string(sink, "{\"match\":");
    put_data(sink, printer->text, match->start, match->end);
    put_field(sink, ",\"start\":", match->start - line->start);
    put_field(sink, ",\"end\":", match->end - line->start);
    sink_byte(sink, '}');
}

static void end_line(struct printer *printer, const struct line *line)
{
    (void)line;
    sink_string(printer->sink, "]}}\n");
}

static void put_duration(struct sink *sink, uint64_t nanoseconds)
{
    const uint64_t seconds = nanoseconds / NANOSECONDS_PER_SECOND;
    put_field(sink, "{\"secs\":", seconds);
    put_field(sink, ",\"nanos\":", nanoseconds % NANOSECONDS_PER_SECOND);
    put_field(sink, ",\"human\":\"", seconds);
    sink_byte(sink, '.');
    for (uint64_t unit = NANOSECONDS_PER_SECOND / 10; unit >= 1000; unit /= 10)
        sink_number(sink, nanoseconds / unit % 10, 0);
    sink_string(sink, "s\"}");
}

static void end_with_statistics(struct sink *sink, const struct tally *tally, uint64_t nanoseconds)
{
    sink_string(sink, ",\"stats\":{\"elapsed\":");
    put_duration(sink, nanoseconds);
    put_field(sink, ",\"searches\":", tally->files);
    put_field(sink, ",\"searches_with_match\":", tally->files_selected);
    put_field(sink, ",\"bytes_searched\":", tally->bytes);
    put_field(sink, ",\"bytes_printed\":", tally->printed);
    put_field(sink, ",\"matched_lines\":", tally->selected);
    put_field(sink, ",\"matches\":", tally->matches);
    sink_string(sink, "}}}\n");
}

static void begin_file(struct printer *printer, bool follows_another)
{
    (void)follows_another;
    begin_record(printer, "begin");
    sink_string(printer->sink, "}}\n");
}

static void end_file(const struct printer *printer, const struct file_summary *file)
{
    if (!file->has_begun)
        return;
    begin_record(printer, "end");
    if (file->binary_offset == FORMATTER_NOT_BINARY)
        sink_string(printer->sink, ",\"binary_offset\":null");
    else
        put_field(printer->sink, ",\"binary_offset\":", file->binary_offset);
    end_with_statistics(printer->sink, &file->tally, file->nanoseconds);
}

static void finish(const struct printer *printer, const struct search_summary *search)
{
    sink_string(printer->sink, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":");
    put_duration(printer->sink, search->nanoseconds);
    end_with_statistics(printer->sink, &search->tally, search->nanoseconds);
}

const struct formatter json_formatter = {
    .begin_file = begin_file,
    .begin_line = begin_line,
    .match = add_match,
    .end_line = end_line,
    .end_file = end_file,
    .finish = finish,
};
