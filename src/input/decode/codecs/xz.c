/* xz through liblzma. */
#include "input/decode/codec.h"

#ifdef HAVE_LZMA
#include <lzma.h>

struct xz {
    LIBRARY_POINTER(lzma_stream_decoder);
    LIBRARY_POINTER(lzma_code);
    LIBRARY_POINTER(lzma_end);
    lzma_stream stream;
};

static bool load(void *state, char failure[LIBRARY_FAILURE_MAX])
{
    struct xz *self = state;
    const struct library_function functions[] = {
        LIBRARY_FUNCTION(self, lzma_stream_decoder),
        LIBRARY_FUNCTION(self, lzma_code),
        LIBRARY_FUNCTION(self, lzma_end),
    };
    return library_load(LZMA_SONAME, functions, COUNT_OF(functions), failure);
}

static bool start_member(void *state)
{
    struct xz *self = state;
    /* The library's limit covers its own tables as well as the window. */
    const uint64_t memory_limit = (UINT64_C(1) << CODEC_WINDOW_BITS) + MIB;
    return self->lzma_stream_decoder(&self->stream, memory_limit, 0) == LZMA_OK;
}

static enum codec_status run(void *state, struct codec_step *step)
{
    struct xz *self = state;
    lzma_stream *stream = &self->stream;
    stream->next_in = step->input.bytes;
    stream->avail_in = step->input.length;
    stream->next_out = step->output;
    stream->avail_out = step->room;
    const lzma_ret result = self->lzma_code(stream, LZMA_RUN);
    step->consumed = step->input.length - stream->avail_in;
    step->produced = step->room - stream->avail_out;

    switch (result) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return CODEC_GOING;
    case LZMA_STREAM_END:
        return CODEC_MEMBER_ENDED;
    case LZMA_MEM_ERROR:
        return CODEC_OUT_OF_MEMORY;
    case LZMA_MEMLIMIT_ERROR:
        return CODEC_WINDOW_TOO_LARGE;
    case LZMA_OPTIONS_ERROR:
        step->damage = "options that liblzma does not know";
        return CODEC_DAMAGED;
    default:
        return CODEC_DAMAGED;
    }
}

static void release(void *state)
{
    struct xz *self = state;
    self->lzma_end(&self->stream);
}

const struct codec codec_xz = {"liblzma", sizeof(struct xz), load, start_member, run, release};
#endif
