/* Views of bytes that somebody else owns. */
#ifndef KMPGREP_BASE_SPAN_H
#define KMPGREP_BASE_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct span {
    const uint8_t *bytes;
    size_t length;
};

static inline struct span span_of_string(const char *string)
{
    return (struct span){(const uint8_t *)string, strlen(string)};
}

/* What is left after the first `count` bytes. */
static inline struct span span_after(struct span span, size_t count)
{
    return (struct span){span.bytes + count, span.length - count};
}

/* The part of an input that is in memory. Offsets are those of the whole input. */
struct window {
    const uint8_t *bytes; /* the byte at `start` */
    uint64_t start;
    uint64_t end;
    bool final; /* nothing follows `end` */
};

static inline const uint8_t *window_at(const struct window *window, uint64_t offset)
{
    return window->bytes + (size_t)(offset - window->start);
}

static inline struct span window_span(const struct window *window, uint64_t start, uint64_t end)
{
    return (struct span){window_at(window, start), (size_t)(end - start)};
}

#endif
