/* JSON Lines in ripgrep's schema. Text that is not UTF-8 is given in base64. */
#include "output/formatter.h"

#include "base/clock.h"
#include "base/diag.h"
#include "base/json.h"
#include "base/utf8.h"

static void put_escaped(struct output_buffer *output, struct span text)
{
    size_t plain = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!json_needs_escape(text.bytes[i]))
            continue;
        char escaped[JSON_ESCAPED_MAX];
        const size_t length = json_escape_byte(text.bytes[i], escaped);
        output_write(output, (struct span){text.bytes + plain, i - plain});
        output_write(output, (struct span){(const uint8_t *)escaped, length});
        plain = i + 1;
    }
    output_write(output, span_after(text, plain));
}

static void put_base64(struct output_buffer *output, struct text *text, uint64_t start,
                       uint64_t end)
{
    static const uint8_t digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (struct span group; text_next(text, &start, min_u64(start + 3, end), &group);) {
        uint32_t bits = 0;
        for (size_t i = 0; i < group.length; i++)
            bits |= (uint32_t)group.bytes[i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            output_byte(output, i <= group.length ? digits[bits >> (18 - 6 * i) & 63] : '=');
    }
}

static void put_data(struct output_buffer *output, struct text *text, uint64_t start, uint64_t end)
{
    if (text_is_valid(text, start, end, utf8_valid_length)) {
        output_string(output, "{\"text\":\"");
        for (struct span part; text_next(text, &start, end, &part);)
            put_escaped(output, part);
    } else {
        output_string(output, "{\"bytes\":\"");
        put_base64(output, text, start, end);
    }
    output_string(output, "\"}");
}

ALWAYS_INLINE void put_field(struct output_buffer *output, const char *before, uint64_t value)
{
    output_string(output, before);
    output_number(output, value, 0);
}

/* JSON lets DEL and the C1 controls stand as they are, but a terminal obeys them. */
static void put_name_for_terminal(struct output_buffer *output, struct span name)
{
    output_string(output, "{\"text\":\"");
    while (name.length > 0) {
        size_t length = diag_harmless_length(name);
        if (length > 0) {
            put_escaped(output, (struct span){name.bytes, length});
        } else {
            length = name.bytes[0] < 0x80 ? 1 : 2;
            output_string(output, "\\u00");
            output_hex(output, (struct span){name.bytes + length - 1, 1});
        }
        name = span_after(name, length);
    }
    output_string(output, "\"}");
}

static void begin_record(const struct printer *printer, const char *type)
{
    struct text name = {.held = {printer->name.bytes, 0, printer->name.length, true}};
    output_string(printer->output, "{\"type\":\"");
    output_string(printer->output, type);
    output_string(printer->output, "\",\"data\":{\"path\":");
    if (printer->style->quotes_names && utf8_valid_length(printer->name) == printer->name.length)
        put_name_for_terminal(printer->output, printer->name);
    else
        put_data(printer->output, &name, 0, name.held.end);
}

static void begin_line(struct printer *printer, const struct line *line)
{
    struct output_buffer *output = printer->output;
    begin_record(printer, line->is_selected ? "match" : "context");
    output_string(output, ",\"lines\":");
    put_data(output, printer->text, line->start, line->end + line->is_terminated);
    output_string(output, ",\"line_number\":");
    if (printer->style->line_numbers)
        relative_numbers_write(printer->relative_numbers, output,
                               printer_line_number(printer, line), 0);
    else
        output_string(output, "null");
    const uint64_t offset = text_file_line_offset(printer->text, line->start);
    put_field(output, ",\"absolute_offset\":", offset);
    if (printer->style->has_records) {
        /* By a record's later lines, a decoder may have forgotten where it started. */
        if (line->start == printer->record_start)
            printer->record_offset = offset;
        put_field(output, ",\"record\":", printer->record_offset);
    }
    output_string(output, ",\"submatches\":[");
    printer->matches = 0;
}

static void add_match(struct printer *printer, const struct line *line, const struct excerpt *match)
{
    struct output_buffer *output = printer->output;
    if (printer->matches++ > 0)
        output_byte(output, ',');
    output_string(output, "{\"match\":");
    put_data(output, printer->text, match->start, match->end);
    put_field(output, ",\"start\":", match->start - line->start);
    put_field(output, ",\"end\":", match->end - line->start);
    output_byte(output, '}');
}

static void end_line(struct printer *printer, const struct line *line)
{
    (void)line;
    output_string(printer->output, "]}}\n");
}

static void put_duration(struct output_buffer *output, uint64_t nanoseconds)
{
    const uint64_t seconds = nanoseconds / NANOSECONDS_PER_SECOND;
    put_field(output, "{\"secs\":", seconds);
    put_field(output, ",\"nanos\":", nanoseconds % NANOSECONDS_PER_SECOND);
    put_field(output, ",\"human\":\"", seconds);
    output_byte(output, '.');
    for (uint64_t unit = NANOSECONDS_PER_SECOND / 10; unit >= 1000; unit /= 10)
        output_number(output, nanoseconds / unit % 10, 0);
    output_string(output, "s\"}");
}

static void end_with_statistics(struct output_buffer *output, const struct tally *tally,
                                uint64_t nanoseconds)
{
    output_string(output, ",\"stats\":{\"elapsed\":");
    put_duration(output, nanoseconds);
    put_field(output, ",\"searches\":", tally->files);
    put_field(output, ",\"searches_with_match\":", tally->files_selected);
    put_field(output, ",\"bytes_searched\":", tally->bytes);
    put_field(output, ",\"bytes_printed\":", tally->printed);
    put_field(output, ",\"matched_lines\":", tally->selected);
    put_field(output, ",\"matches\":", tally->matches);
    output_string(output, "}}}\n");
}

static void begin_file(struct printer *printer, bool follows_another)
{
    (void)follows_another;
    begin_record(printer, "begin");
    output_string(printer->output, "}}\n");
}

static void end_file(const struct printer *printer, const struct file_summary *file)
{
    if (!file->has_begun)
        return;
    begin_record(printer, "end");
    if (file->binary_offset == FORMATTER_NOT_BINARY)
        output_string(printer->output, ",\"binary_offset\":null");
    else
        put_field(printer->output, ",\"binary_offset\":", file->binary_offset);
    end_with_statistics(printer->output, &file->tally, file->nanoseconds);
}

static void finish(const struct printer *printer, const struct search_summary *search)
{
    output_string(printer->output, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":");
    put_duration(printer->output, search->nanoseconds);
    end_with_statistics(printer->output, &search->tally, search->nanoseconds);
}

const struct formatter json_formatter = {
    .begin_file = begin_file,
    .begin_line = begin_line,
    .match = add_match,
    .end_line = end_line,
    .end_file = end_file,
    .finish = finish,
};
