/* A stream that cannot be cut into blocks still gains from a second thread: one decodes while the
 * other searches. The relay keeps a short queue of loads, which a single helper fills in order.
 *
 * The inner source is the helper's while any load is in the queue, and the caller's otherwise. */
#include "input/decode/relay.h"

#include "base/debug.h"
#include "input/decode/intake.h"
#include "jobs/queue.h"

#include <stdlib.h>

enum {
    LOAD_SIZE = 512 * KIB,
    LOAD_COUNT = 4,
    /* About a millisecond of the fastest decompression, ten times the cost of a thread. */
    WORTH_A_THREAD = MIB,
};

/* The helper reads only `inner` and `is_needless`, which never change. */
struct relay {
    struct source source;
    struct source *inner;
    relay_is_needless *is_needless;
    uint64_t read_unaided;
    struct queue *loads; /* NULL until the input has proved large */
};

struct load {
    const struct relay *relay;
    uint8_t *buffer;
    struct span unread;
    bool is_full; /* so the source may have more at hand */
};

static bool fill(void *job)
{
    struct load *load = job;
    struct source *inner = load->relay->inner;
    size_t length = 0;
    load->is_full = false;
    while (!load->is_full && !load->relay->is_needless(inner)) {
        const struct source_result result =
            source_read(inner, load->buffer + length, LOAD_SIZE - length, SOURCE_NO_WAIT);
        if (result.status != SOURCE_OK)
            break;
        length += result.length;
        load->is_full = LOAD_SIZE - length < INTAKE_LEAST_READ;
    }
    load->unread = (struct span){load->buffer, length};
    return true;
}

static void release_load(void *job)
{
    free(((struct load *)job)->buffer);
}

static void order_loads(struct relay *self)
{
    static const struct queue_settings settings = {LOAD_COUNT, sizeof(struct load), 1, fill,
                                                   release_load};
    if (!self->loads) {
        self->loads = queue_open(&settings);
        if (!self->loads)
            return;
        DEBUG_NOTE(NULL, "decoding ahead on a second thread");
    }
    for (struct load *load; (load = queue_vacancy(self->loads));) {
        load->relay = self;
        if (!load->buffer)
            load->buffer = malloc(LOAD_SIZE);
        if (!load->buffer)
            return;
        queue_submit(self->loads);
    }
}

static struct source_result read_directly(struct relay *self, uint8_t *into, size_t capacity,
                                          enum source_patience patience)
{
    const struct source_result result = source_read(self->inner, into, capacity, patience);
    if (result.status == SOURCE_FAILED)
        return source_fail(&self->source, "%s", self->inner->failure);
    self->read_unaided = self->is_needless(self->inner) ? 0 : self->read_unaided + result.length;
    if (result.status == SOURCE_OK && self->read_unaided >= WORTH_A_THREAD)
        order_loads(self);
    return result;
}

static struct source_result read_relayed(struct source *source, uint8_t *into, size_t capacity,
                                         enum source_patience patience)
{
    struct relay *self = (struct relay *)source;
    for (struct load *load; self->loads && (load = queue_oldest(self->loads));) {
        queue_wait(self->loads);
        const struct source_result result = source_hand_over(&load->unread, into, capacity);
        if (load->unread.length == 0) {
            queue_remove(self->loads);
            if (load->is_full)
                order_loads(self);
        }
        if (result.length > 0)
            return result;
    }
    return read_directly(self, into, capacity, patience);
}

static void close_relay(struct source *source)
{
    struct relay *self = (struct relay *)source;
    queue_close(self->loads);
    source_close(self->inner);
    free(self);
}

struct source *relay_open(struct source *inner, relay_is_needless *is_needless)
{
    static const struct source_methods methods = {.read = read_relayed, .close = close_relay};
    struct relay *self = malloc(sizeof *self);
    if (!self)
        return inner;
    *self = (struct relay){.source.methods = &methods, .inner = inner, .is_needless = is_needless};
    return &self->source;
}
