/* The input's first line is tried as a TIME and as a format. Each line is then read by a reader
 * that has seen those before it, which must make no difference. A fuzzer is slow to spell a stamp,
 * so a byte from 0x80 up stands for one of the samples, and one from 0xF0 up takes back some bytes.
 */
#include "../unit/stamping.h"
#include "time/argument.h"

static size_t expand(struct span input, char *line, size_t capacity)
{
    size_t length = 0;
    for (size_t i = 0; i < input.length; i++) {
        struct span part = {input.bytes + i, 1};
        if (input.bytes[i] >= 0xF0) {
            length -= min_size(length, input.bytes[i] - 0xEFU);
            continue;
        }
        if (input.bytes[i] >= 0x80 && input.bytes[i] < 0x80 + COUNT_OF(SAMPLE_LINES))
            part = span_of_string(SAMPLE_LINES[input.bytes[i] - 0x80]);
        part.length = min_size(part.length, capacity - 1 - length);
        memcpy(line + length, part.bytes, part.length);
        length += part.length;
    }
    line[length] = '\0';
    return length;
}

static void read_lines(struct span input, const char *format)
{
    struct timestamp_reader reader;
    prime_reader(&reader, format, span_of_string(""));
    while (input.length > 0) {
        const struct span raw = {input.bytes, span_length_before(input, '\n')};
        char line[TIMESTAMP_REACH + 100];
        const size_t length = expand(raw, line, sizeof line);
        reader.full_readings = 0; /* so that any stamp may become the template */
        if (!reads_as_if_new(&reader, format, (struct span){(uint8_t *)line, length}))
            abort();
        input = span_after(input, min_size(raw.length + 1, input.length));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    setenv("TZ", SAMPLE_ZONE, 1);
    const struct span input = {data, size};
    char first[200];
    expand((struct span){data, span_length_before(input, '\n')}, first, sizeof first);
    int64_t instant = 0;
    time_argument_parse(first, SAMPLE_REFERENCE, &instant);
    read_lines(input, NULL);
    if (!time_format_check(first))
        read_lines(input, first);
    return 0;
}
