#include "input/archive/peek.h"

#include <errno.h>
#include <stdlib.h>

/* With less room than this, a decompressor may withhold good bytes that come just before damage. */
enum { LEAST_READ = 128 * KIB };

static bool note(struct peek *self, struct source_result result)
{
    if (result.status == SOURCE_FAILED)
        source_fail(&self->source, "%s", self->inner->failure);
    if (result.status != SOURCE_WOULD_WAIT)
        self->status = result.status;
    return result.status == SOURCE_OK;
}

static bool make_room(struct peek *self)
{
    if (self->ahead.bytes != self->buffer)
        memmove(self->buffer, self->ahead.bytes, self->ahead.length);
    self->ahead.bytes = self->buffer;
    if (self->capacity - self->ahead.length >= LEAST_READ)
        return true;

    const size_t capacity = self->capacity + max_size(self->capacity / 2, LEAST_READ);
    uint8_t *buffer = capacity > self->capacity ? realloc(self->buffer, capacity) : NULL;
    if (!buffer) {
        self->status = source_fail(&self->source, "%s", strerror(ENOMEM)).status;
        return false;
    }
    self->ahead.bytes = self->buffer = buffer;
    self->capacity = capacity;
    return true;
}

bool peek_further(struct peek *peek, enum source_patience patience)
{
    if (peek->status != SOURCE_OK || !make_room(peek))
        return false;
    const struct source_result result =
        source_read(peek->inner, peek->buffer + peek->ahead.length, LEAST_READ, patience);
    peek->ahead.length += result.length;
    return note(peek, result);
}

bool peek_at_all(struct peek *peek, uint64_t limit)
{
    while (peek->ahead.length <= limit && peek_further(peek, SOURCE_WAIT))
        continue;
    return peek->ahead.length <= limit && peek->status == SOURCE_END;
}

struct span peek_take(struct peek *peek)
{
    if (peek->ahead.length == 0)
        peek_further(peek, SOURCE_WAIT);
    const struct span taken = peek->ahead;
    peek->ahead.length = 0;
    return taken;
}

static struct source_result read_on(struct source *source, uint8_t *into, size_t capacity,
                                    enum source_patience patience)
{
    struct peek *self = (struct peek *)source;
    if (self->ahead.length == 0 && self->status == SOURCE_OK && capacity >= LEAST_READ) {
        const struct source_result result = source_read(self->inner, into, capacity, patience);
        note(self, result);
        return result;
    }
    if (self->ahead.length == 0 && !peek_further(self, patience))
        return (struct source_result){self->status == SOURCE_OK ? SOURCE_WOULD_WAIT : self->status,
                                      0};

    return source_hand_over(&self->ahead, into, capacity);
}

static void close_peek(struct source *source)
{
    struct peek *self = (struct peek *)source;
    source_close(self->inner);
    free(self->buffer);
    free(self);
}

struct peek *peek_open(struct source *inner)
{
    static const struct source_methods methods = {.read = read_on, .close = close_peek};
    if (!inner)
        return NULL;
    struct peek *self = malloc(sizeof *self);
    if (!self) {
        source_close(inner);
        return NULL;
    }
    *self = (struct peek){.source.methods = &methods, .inner = inner, .status = SOURCE_OK};
    return self;
}
