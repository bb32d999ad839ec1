/* bzip2 through libbz2, a block at a time.
 *
 * The library reads only whole members, and blocks start at any bit. So it is shown each block as
 * the first of a member: a made-up header, then the input shifted to a byte's edge. It checks the
 * block's checksum. The member's checksum, which is made of those of its blocks, is checked here.
 *
 * The library does not say where a block ends, either. But it reads all of a block before it
 * writes any text, and while it has no room to write it reads no further. So it gets input and room
 * by turns, never both, and the next marker is then among the last bits that it took. */
#include "input/decode/codec.h"

#ifdef HAVE_BZIP2
#include "input/decode/fields.h"

#include <bzlib.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    /* libbz2 takes under a byte more than it needs. This allows for a copy that takes a word. */
    OVERSHOOT_BYTES = 8,
    SHIFTED_SIZE = 32 * KIB,
    HUGE_PAGE = 2 * MIB,
    TABLE_SIZE = 2 * HUGE_PAGE,
};

enum phase { AT_HEADER, AT_MARKER, READING_BLOCK, WRITING_TEXT, SEEKING_MARKER };

struct bzip2 {
    LIBRARY_POINTER(BZ2_bzDecompressInit);
    LIBRARY_POINTER(BZ2_bzDecompress);
    LIBRARY_POINTER(BZ2_bzDecompressEnd);
    bz_stream stream;
    enum phase phase;
    struct block_context context;
    size_t taken; /* bytes that the library has had, but that may hold the marker and so are left */
    uint32_t block_checksum;
    uint32_t member_checksum;
    void *table; /* the library's one large allocation, kept from block to block */
    uint8_t shifted[SHIFTED_SIZE];
};

static bool load(void *state, char failure[LIBRARY_FAILURE_MAX])
{
    struct bzip2 *self = state;
    const struct library_function functions[] = {
        LIBRARY_FUNCTION(self, BZ2_bzDecompressInit),
        LIBRARY_FUNCTION(self, BZ2_bzDecompress),
        LIBRARY_FUNCTION(self, BZ2_bzDecompressEnd),
    };
    return library_load(BZIP2_SONAME, functions, COUNT_OF(functions), failure);
}

/* Most of the time goes on reading the table at random, which is faster in huge pages. */
static void *allocate(void *state, int count, int item_size)
{
    struct bzip2 *self = state;
    const size_t size = (size_t)count * (size_t)item_size;
    if (size < MIB || size > TABLE_SIZE)
        return malloc(size);
    if (!self->table) {
        self->table = aligned_alloc(HUGE_PAGE, TABLE_SIZE);
#ifdef MADV_HUGEPAGE
        if (self->table)
            (void)madvise(self->table, TABLE_SIZE, MADV_HUGEPAGE);
#endif
    }
    return self->table;
}

static void deallocate(void *state, void *memory)
{
    if (memory != ((struct bzip2 *)state)->table)
        free(memory);
}

static bool restart_library(struct bzip2 *self)
{
    if (self->stream.state)
        self->BZ2_bzDecompressEnd(&self->stream);
    self->stream = (bz_stream){.bzalloc = allocate, .bzfree = deallocate, .opaque = self};
    return self->BZ2_bzDecompressInit(&self->stream, 0, 0) == BZ_OK;
}

static void release(void *state)
{
    struct bzip2 *self = state;
    if (self->stream.state)
        self->BZ2_bzDecompressEnd(&self->stream);
    free(self->table);
}

static bool start_member(void *state)
{
    struct bzip2 *self = state;
    self->phase = AT_HEADER;
    self->member_checksum = 0;
    return true;
}

static void start_block(void *state, struct block_context context)
{
    struct bzip2 *self = state;
    self->phase = AT_MARKER;
    self->context = context;
}

static void add_checksum(struct bzip2 *self, uint32_t block_checksum)
{
    self->member_checksum =
        (self->member_checksum << 1 | self->member_checksum >> 31) ^ block_checksum;
}

static bool pass_block(void *state, const void *other)
{
    const struct bzip2 *decoded = other;
    add_checksum(state, decoded->block_checksum);
    start_block(state, decoded->context);
    return true;
}

static enum codec_status call_library(struct bzip2 *self, struct span input, uint8_t *output,
                                      size_t room)
{
    self->stream.next_in = (char *)input.bytes;
    self->stream.avail_in = (unsigned)input.length;
    self->stream.next_out = (char *)output;
    self->stream.avail_out = (unsigned)room;
    const int result = self->BZ2_bzDecompress(&self->stream);
    if (result == BZ_OK)
        return CODEC_GOING;
    return result == BZ_MEM_ERROR ? CODEC_OUT_OF_MEMORY : CODEC_DAMAGED;
}

static enum codec_status pause_at_block(struct bzip2 *self, struct codec_step *step, size_t bit)
{
    step->consumed = bit / 8;
    step->context = (struct block_context){self->context.kind, (uint8_t)(bit % 8)};
    start_block(self, step->context);
    return CODEC_AT_BLOCK;
}

static enum codec_status read_header(struct bzip2 *self, struct codec_step *step)
{
    if (step->input.length < BZIP2_HEADER_SIZE)
        return CODEC_STARVED;
    self->context.kind = step->input.bytes[BZIP2_HEADER_SIZE - 1];
    return pause_at_block(self, step, (size_t)8 * BZIP2_HEADER_SIZE);
}

static enum codec_status read_marker(struct bzip2 *self, struct codec_step *step)
{
    const size_t bit = self->context.first_bit;
    const size_t length = field_bytes_for(bit + BZIP2_MARKER_BITS + BZIP2_CHECKSUM_BITS);
    if (step->input.length < length)
        return CODEC_STARVED;
    const uint32_t checksum =
        (uint32_t)field_bits(step->input.bytes, bit + BZIP2_MARKER_BITS, BZIP2_CHECKSUM_BITS);

    if (field_bits(step->input.bytes, bit, BZIP2_MARKER_BITS) == BZIP2_TRAILER_MARKER) {
        step->consumed = length;
        step->damage = "wrong checksum";
        return checksum == self->member_checksum ? CODEC_MEMBER_ENDED : CODEC_DAMAGED;
    }
    self->block_checksum = checksum;
    add_checksum(self, checksum);
    self->phase = READING_BLOCK;
    self->taken = 0;

    if (!restart_library(self))
        return CODEC_OUT_OF_MEMORY;
    const uint8_t header[BZIP2_HEADER_SIZE] = {'B', 'Z', 'h', self->context.kind};
    return call_library(self, (struct span){header, sizeof header}, step->output, 0);
}

static enum codec_status write_text(struct bzip2 *self, struct codec_step *step)
{
    const enum codec_status status =
        call_library(self, (struct span){self->shifted, 0}, step->output, step->room);
    step->produced = step->room - self->stream.avail_out;
    if (step->produced > 0)
        self->phase = WRITING_TEXT;
    else if (self->phase == WRITING_TEXT)
        self->phase = SEEKING_MARKER;
    return status;
}

static enum codec_status read_block(struct bzip2 *self, struct codec_step *step)
{
    enum codec_status status = write_text(self, step);
    if (status != CODEC_GOING || step->produced > 0)
        return status;

    /* A shifted byte is made of two. */
    const struct span fresh = span_after(step->input, self->taken);
    const unsigned shift = self->context.first_bit;
    if (fresh.length < 2)
        return CODEC_STARVED;
    const size_t length = min_size(fresh.length - 1, SHIFTED_SIZE);
    for (size_t i = 0; i < length; i++)
        self->shifted[i] = (uint8_t)(fresh.bytes[i] << shift | fresh.bytes[i + 1] >> (8 - shift));

    status = call_library(self, (struct span){self->shifted, length}, step->output, 0);
    const size_t taken = self->taken + length - self->stream.avail_in;
    self->taken = min_size(taken, OVERSHOOT_BYTES);
    step->consumed = taken - self->taken;
    return status;
}

/* No marker overlaps itself or the other within a byte, so the last one there is the true one. */
static enum codec_status seek_marker(struct bzip2 *self, struct codec_step *step)
{
    const size_t last_bit = 8 * self->taken + self->context.first_bit;
    if (step->input.length < field_bytes_for(last_bit + BZIP2_MARKER_BITS))
        return CODEC_STARVED;
    for (size_t bit = last_bit; bit > self->context.first_bit; bit--) {
        if (field_is_bzip2_marker(step->input.bytes, bit))
            return pause_at_block(self, step, bit);
    }
    return CODEC_DAMAGED;
}

static enum codec_status run(void *state, struct codec_step *step)
{
    static enum codec_status (*const phases[])(struct bzip2 *, struct codec_step *) = {
        [AT_HEADER] = read_header,   [AT_MARKER] = read_marker,      [READING_BLOCK] = read_block,
        [WRITING_TEXT] = write_text, [SEEKING_MARKER] = seek_marker,
    };
    struct bzip2 *self = state;
    enum codec_status status = CODEC_GOING;
    while (status == CODEC_GOING && step->consumed == 0 && step->produced == 0)
        status = phases[self->phase](self, step);
    return status;
}

const struct codec codec_bzip2 = {.library = "libbz2",
                                  .state_size = sizeof(struct bzip2),
                                  .load = load,
                                  .start_member = start_member,
                                  .step = run,
                                  .release = release,
                                  .start_block = start_block,
                                  .pass_block = pass_block};
#endif
