/* bzip2 through libbz2. */
#include "input/decode/codec.h"

#ifdef HAVE_BZIP2
#include <bzlib.h>

struct bzip2 {
    LIBRARY_POINTER(BZ2_bzDecompressInit);
    LIBRARY_POINTER(BZ2_bzDecompress);
    LIBRARY_POINTER(BZ2_bzDecompressEnd);
    bz_stream stream;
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

static void release(void *state)
{
    struct bzip2 *self = state;
    if (self->stream.state)
        self->BZ2_bzDecompressEnd(&self->stream);
}

static bool start_member(void *state)
{
    struct bzip2 *self = state;
    release(self);
    return self->BZ2_bzDecompressInit(&self->stream, 0, 0) == BZ_OK;
}

static enum codec_status run(void *state, struct codec_step *step)
{
    struct bzip2 *self = state;
    bz_stream *stream = &self->stream;
    stream->next_in = (char *)step->input.bytes;
    stream->avail_in = (unsigned)step->input.length;
    stream->next_out = (char *)step->output;
    stream->avail_out = (unsigned)step->room;
    const int result = self->BZ2_bzDecompress(stream);
    step->consumed = step->input.length - stream->avail_in;
    step->produced = step->room - stream->avail_out;

    if (result == BZ_OK)
        return CODEC_GOING;
    if (result == BZ_STREAM_END)
        return CODEC_MEMBER_ENDED;
    return result == BZ_MEM_ERROR ? CODEC_OUT_OF_MEMORY : CODEC_DAMAGED;
}

const struct codec codec_bzip2 = {"libbz2", sizeof(struct bzip2), load, start_member, run, release};
#endif
