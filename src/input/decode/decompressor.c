#include "input/decode/decompressor.h"

#include "input/decode/format.h"
#include "input/decode/intake.h"
#include "input/decode/unicode.h"

#include <errno.h>
#include <stdlib.h>

enum phase { BETWEEN_MEMBERS, IN_MEMBER, IN_SKIPPABLE_FRAME, ENDED, FAILED };

struct decompressor {
    struct source source;
    struct intake intake;
    enum phase phase;
    bool starved;                /* nothing can be done until more input comes */
    const char *name;            /* of the format last seen */
    const struct format *format; /* that the codec was loaded for */
    const struct codec *codec;
    void *state;
    size_t ration;
    uint32_t bytes_to_skip;
};

static void fail(struct decompressor *self, const char *cause)
{
    source_fail(&self->source, "cannot decompress %s: %s", self->name, cause);
    self->phase = FAILED;
}

static void fail_as_damaged(struct decompressor *self, const char *damage)
{
    source_fail(&self->source, "%s data is damaged%s%s", self->name, damage ? ": " : "",
                damage ? damage : "");
    self->phase = FAILED;
}

static void consume(struct decompressor *self, size_t count)
{
    self->intake.unused = span_after(self->intake.unused, count);
}

static void release_codec(struct decompressor *self)
{
    if (self->codec && self->codec->release)
        self->codec->release(self->state);
    free(self->state);
    self->format = NULL;
    self->codec = NULL;
    self->state = NULL;
}

/* Returns NULL, or why no codec could be had. */
static const char *load_codec(struct decompressor *self, const struct format *format,
                              char failure[LIBRARY_FAILURE_MAX])
{
    const char *cause = format->without_codec;
    for (size_t i = 0; i < FORMAT_CODECS_MAX; i++) {
        const struct codec *codec = format->codecs[i];
        if (!codec)
            continue;
        release_codec(self);
        self->state = calloc(1, codec->state_size);
        if (!self->state)
            return "memory exhausted";
        if (codec->load(self->state, failure)) {
            self->format = format;
            self->codec = codec;
            return NULL;
        }
        cause = failure;
    }
    return cause;
}

static void start_member(struct decompressor *self, const struct format *format)
{
    char failure[LIBRARY_FAILURE_MAX];
    const char *cause = format == self->format ? NULL : load_codec(self, format, failure);
    if (!cause && !self->codec->start_member(self->state))
        cause = "memory exhausted";
    self->phase = IN_MEMBER;
    self->ration = format->magic.length;
    if (cause)
        fail(self, cause);
}

static void start_skippable_frame(struct decompressor *self, struct span header)
{
    const struct unicode_form size_field = {.unit_size = 4, .big_endian = false};
    self->starved = header.length < size_field.unit_size;
    if (self->starved)
        return;
    self->bytes_to_skip = unicode_unit(size_field, header.bytes);
    self->intake.unused = span_after(header, size_field.unit_size);
    self->phase = IN_SKIPPABLE_FRAME;
}

static void find_member(struct decompressor *self)
{
    while (self->intake.unused.length > 0 && self->intake.unused.bytes[0] == 0)
        consume(self, 1);
    const struct span input = self->intake.unused;
    self->starved = input.length == 0;
    if (self->starved)
        return;

    const struct format *format = format_find(input);
    if (!format) {
        fail_as_damaged(self, "trailing garbage");
        return;
    }
    self->starved = input.length <= format->magic.length;
    if (!self->name || (!self->starved && !format->is_skippable))
        self->name = format->name;
    if (self->starved)
        return;

    const struct span header = span_after(input, format->magic.length);
    if (format->is_skippable)
        start_skippable_frame(self, header);
    else if (format->header_fits(header))
        start_member(self, format);
    else
        fail_as_damaged(self, "invalid header");
}

static void skip_frame(struct decompressor *self)
{
    const size_t count = min_size(self->bytes_to_skip, self->intake.unused.length);
    consume(self, count);
    self->bytes_to_skip -= (uint32_t)count;
    self->starved = self->bytes_to_skip > 0;
    if (!self->starved)
        self->phase = BETWEEN_MEMBERS;
}

static size_t decompress(struct decompressor *self, uint8_t *into, size_t capacity)
{
    const struct span input = self->intake.unused;
    struct codec_step step = {
        .input = {input.bytes, min_size(input.length, self->ration)},
        .output = into,
        .room = min_size(capacity, GIB),
        .next_ration = GIB,
    };
    enum codec_status status = self->codec->step(self->state, &step);
    consume(self, step.consumed);
    self->ration = step.next_ration;

    if (status == CODEC_GOING && step.consumed == 0 && step.produced == 0) {
        self->starved = input.length == 0;
        if (step.input.length > 0)
            status = CODEC_DAMAGED; /* rather than offer the same bytes for ever */
    }
    if (status == CODEC_MEMBER_ENDED)
        self->phase = BETWEEN_MEMBERS;
    else if (status == CODEC_DAMAGED)
        fail_as_damaged(self, step.damage);
    else if (status == CODEC_OUT_OF_MEMORY)
        fail(self, strerror(ENOMEM));
    else if (status == CODEC_WINDOW_TOO_LARGE)
        fail(self, "its window is over the limit of 2G");
    return step.produced;
}

static void finish(struct decompressor *self)
{
    if (self->intake.status == SOURCE_FAILED) {
        source_fail(&self->source, "%s", self->intake.source->failure);
        self->phase = FAILED;
    } else if (self->phase == BETWEEN_MEMBERS && self->intake.unused.length == 0) {
        self->phase = ENDED;
    } else {
        fail_as_damaged(self, "unexpected end of file");
    }
}

static struct source_result read_decompressed(struct source *source, uint8_t *into, size_t capacity,
                                              enum source_patience patience)
{
    struct decompressor *self = (struct decompressor *)source;
    while (self->phase != ENDED && self->phase != FAILED) {
        if (self->starved && self->intake.status != SOURCE_OK) {
            finish(self);
        } else if (self->starved) {
            if (!intake_refill(&self->intake, patience))
                return (struct source_result){SOURCE_WOULD_WAIT, 0};
            self->starved = self->intake.status != SOURCE_OK;
        } else if (self->phase == BETWEEN_MEMBERS) {
            find_member(self);
        } else if (self->phase == IN_SKIPPABLE_FRAME) {
            skip_frame(self);
        } else {
            const size_t length = decompress(self, into, capacity);
            if (length > 0)
                return (struct source_result){SOURCE_OK, length};
        }
    }
    return (struct source_result){self->phase == ENDED ? SOURCE_END : SOURCE_FAILED, 0};
}

static void close_decompressor(struct source *source)
{
    struct decompressor *self = (struct decompressor *)source;
    release_codec(self);
    intake_close(&self->intake);
    free(self);
}

struct source *decompressor_open(struct source *rest, struct span head)
{
    static const struct source_methods methods = {.read = read_decompressed,
                                                  .close = close_decompressor};
    struct decompressor *self = calloc(1, sizeof *self);
    if (!self || !intake_init(&self->intake, rest, head)) {
        free(self);
        return NULL;
    }
    self->source.methods = &methods;
    return &self->source;
}
