/* A bounded buffer of output. Its owner empties it when it is full. */
#ifndef KMPGREP_BASE_SINK_H
#define KMPGREP_BASE_SINK_H

#include "base/text.h"

enum { SINK_LEAST_SIZE = 256 };

struct sink {
    uint8_t *start;
    uint8_t *next;
    uint8_t *end;
    void (*drain)(struct sink *sink); /* calls sink_take */
    uint64_t drained;
    uint8_t last_drained;

    /* A writer that may have to take something back sets this, and calls `drain` from it. */
    void (*guarded_drain)(void *guard);
    void *guard;
};

static inline struct span sink_take(struct sink *sink)
{
    const struct span bytes = {sink->start, (size_t)(sink->next - sink->start)};
    sink->drained += bytes.length;
    if (bytes.length > 0)
        sink->last_drained = sink->next[-1];
    sink->next = sink->start;
    return bytes;
}

static inline bool sink_is_empty(const struct sink *sink)
{
    return sink->next == sink->start;
}

static inline uint64_t sink_written(const struct sink *sink)
{
    return sink->drained + (uint64_t)(sink->next - sink->start);
}

void sink_make_room(struct sink *sink);

/* Makes room for up to SINK_LEAST_SIZE bytes in one piece. */
ALWAYS_INLINE void sink_reserve(struct sink *sink, size_t length)
{
    if ((size_t)(sink->end - sink->next) < length)
        sink_make_room(sink);
}

ALWAYS_INLINE void sink_byte(struct sink *sink, uint8_t byte)
{
    sink_reserve(sink, 1);
    *sink->next++ = byte;
}

void sink_write_in_parts(struct sink *sink, struct span bytes);

ALWAYS_INLINE void sink_write(struct sink *sink, struct span bytes)
{
    if ((size_t)(sink->end - sink->next) < bytes.length) {
        sink_write_in_parts(sink, bytes);
        return;
    }
    memcpy(sink->next, bytes.bytes, bytes.length);
    sink->next += bytes.length;
}

ALWAYS_INLINE void sink_string(struct sink *sink, const char *string)
{
    sink_write(sink, span_of_string(string));
}

/* Writes what is no longer held of a long text, without a copy in between. Returns how far that is.
 */
uint64_t sink_read_again(struct sink *sink, struct text *text, uint64_t start, uint64_t end);

ALWAYS_INLINE void sink_text(struct sink *sink, struct text *text, uint64_t start, uint64_t end)
{
    if (end - start > TEXT_CHUNK)
        start = sink_read_again(sink, text, start, end);
    for (struct span part; text_next(text, &start, end, &part);)
        sink_write(sink, part);
}

/* In decimal, after enough spaces to fill `width`. */
void sink_number(struct sink *sink, uint64_t number, unsigned width);

/* Two digits for each byte, in lower case. */
void sink_hex(struct sink *sink, struct span bytes);

/* Takes back what was written after the first `length` bytes, as far as it has not been drained. */
void sink_rewind(struct sink *sink, uint64_t length);

/* Writes `terminator` unless the output is empty or ends in one. */
void sink_end_line(struct sink *sink, uint8_t terminator);

#endif
