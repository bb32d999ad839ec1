#include "input/decode/relay.h"

#include "base/thread.h"
#include "input/decode/intake.h"

#include <stdlib.h>

enum {
    SLOT_SIZE = 512 * KIB,
    SLOT_COUNT = 4,
    /* About a millisecond of the fastest decompression, ten times the cost of a thread. */
    WORTH_A_THREAD = MIB,
};

enum thread_state { NOT_STARTED, RUNNING, UNAVAILABLE };

struct relay {
    struct source source;
    struct source *inner;
    uint64_t read_directly;
    struct span current; /* what is left of the oldest filled slot */
    enum thread_state thread_state;
    pthread_t thread;
    uint8_t *slots;

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t changed;
    size_t lengths[SLOT_COUNT];
    size_t oldest;
    size_t filled;
    bool lent; /* the thread has the use of `inner` */
    bool closing;
};

/* Returns whether the source may have more at hand. */
static bool fill(struct source *inner, uint8_t *slot, size_t *length)
{
    for (*length = 0; SLOT_SIZE - *length >= INTAKE_LEAST_READ;) {
        const struct source_result result =
            source_read(inner, slot + *length, SLOT_SIZE - *length, SOURCE_NO_WAIT);
        if (result.status != SOURCE_OK)
            return false;
        *length += result.length;
    }
    return true;
}

static void *read_ahead(void *argument)
{
    struct relay *self = argument;
    pthread_mutex_lock(&self->lock);
    while (!self->closing) {
        if (!self->lent || self->filled == SLOT_COUNT) {
            pthread_cond_wait(&self->changed, &self->lock);
            continue;
        }
        const size_t slot = (self->oldest + self->filled) % SLOT_COUNT;
        size_t length = 0;
        pthread_mutex_unlock(&self->lock);
        const bool has_more = fill(self->inner, self->slots + slot * SLOT_SIZE, &length);
        pthread_mutex_lock(&self->lock);
        self->lengths[slot] = length;
        self->filled += length > 0;
        self->lent = has_more;
        pthread_cond_signal(&self->changed);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

static void raise_flag(struct relay *self, bool *flag)
{
    pthread_mutex_lock(&self->lock);
    *flag = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
}

static void lend(struct relay *self)
{
    if (self->thread_state == NOT_STARTED) {
        self->slots = malloc((size_t)SLOT_COUNT * SLOT_SIZE);
        const bool started = self->slots && thread_start(&self->thread, read_ahead, self);
        self->thread_state = started ? RUNNING : UNAVAILABLE;
    }
    if (self->thread_state == RUNNING)
        raise_flag(self, &self->lent);
}

/* Leaves `current` empty if all slots are, and the thread has handed the source back. */
static void await_slot(struct relay *self)
{
    pthread_mutex_lock(&self->lock);
    while (self->filled == 0 && self->lent)
        pthread_cond_wait(&self->changed, &self->lock);
    if (self->filled > 0)
        self->current =
            (struct span){self->slots + self->oldest * SLOT_SIZE, self->lengths[self->oldest]};
    pthread_mutex_unlock(&self->lock);
}

static void free_slot(struct relay *self)
{
    pthread_mutex_lock(&self->lock);
    self->oldest = (self->oldest + 1) % SLOT_COUNT;
    self->filled--;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
}

static struct source_result read_directly(struct relay *self, uint8_t *into, size_t capacity,
                                          enum source_patience patience)
{
    const struct source_result result = source_read(self->inner, into, capacity, patience);
    if (result.status == SOURCE_FAILED)
        return source_fail(&self->source, "%s", self->inner->failure);
    self->read_directly += result.length;
    if (result.status == SOURCE_OK && self->read_directly >= WORTH_A_THREAD)
        lend(self);
    return result;
}

static struct source_result read_relayed(struct source *source, uint8_t *into, size_t capacity,
                                         enum source_patience patience)
{
    struct relay *self = (struct relay *)source;
    if (self->current.length == 0)
        await_slot(self);
    if (self->current.length == 0)
        return read_directly(self, into, capacity, patience);

    const struct source_result result = intake_hand_over(&self->current, into, capacity);
    if (self->current.length == 0)
        free_slot(self);
    return result;
}

static void close_relay(struct source *source)
{
    struct relay *self = (struct relay *)source;
    if (self->thread_state == RUNNING) {
        raise_flag(self, &self->closing);
        pthread_join(self->thread, NULL);
    }
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    source_close(self->inner);
    free(self->slots);
    free(self);
}

struct source *relay_open(struct source *inner)
{
    static const struct source_methods methods = {.read = read_relayed, .close = close_relay};
    struct relay *self = malloc(sizeof *self);
    if (!self)
        return inner;
    *self = (struct relay){.source.methods = &methods,
                           .inner = inner,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .changed = PTHREAD_COND_INITIALIZER};
    return &self->source;
}
