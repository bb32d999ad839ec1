/* The two older wrappings of LZMA, .lzma and lzip, through liblzma. */
#include "input/decode/codec.h"

#ifdef HAVE_LZMA
#include "input/decode/codecs/liblzma.h"

#include <stdio.h>

struct lzma {
    LIBRARY_POINTER(lzma_alone_decoder);
    LIBRARY_POINTER(lzma_code);
    LIBRARY_POINTER(lzma_end);
    /* Spelt out, since the headers before 5.4 lack it and the library at run time may be newer. */
    lzma_ret (*lzma_lzip_decoder)(lzma_stream *stream, uint64_t memory_limit, uint32_t flags);
    lzma_stream stream;
};

static bool load_lzma(void *state, char failure[LIBRARY_FAILURE_MAX])
{
    struct lzma *self = state;
    const struct library_function functions[] = {
        LIBRARY_FUNCTION(self, lzma_alone_decoder),
        LIBRARY_FUNCTION(self, lzma_code),
        LIBRARY_FUNCTION(self, lzma_end),
    };
    return library_load(LZMA_SONAME, functions, COUNT_OF(functions), failure);
}

static bool load_lzip(void *state, char failure[LIBRARY_FAILURE_MAX])
{
    struct lzma *self = state;
    if (!load_lzma(self, failure))
        return false;
#if !defined LIBRARIES_ARE_LINKED || LZMA_VERSION >= 50040002
    if (library_load(LZMA_SONAME, &LIBRARY_FUNCTION(self, lzma_lzip_decoder), 1, failure))
        return true;
#endif
    snprintf(failure, LIBRARY_FAILURE_MAX,
             "this liblzma cannot read it; install 5.4 or later, or pipe it through lzip -dc");
    return false;
}

static bool start_lzma(void *state)
{
    struct lzma *self = state;
    return self->lzma_alone_decoder(&self->stream, LIBLZMA_MEMORY_LIMIT) == LZMA_OK;
}

static bool start_lzip(void *state)
{
    struct lzma *self = state;
    return self->lzma_lzip_decoder(&self->stream, LIBLZMA_MEMORY_LIMIT, 0) == LZMA_OK;
}

static enum codec_status run(void *state, struct codec_step *step)
{
    struct lzma *self = state;
    return liblzma_status(liblzma_code(self->lzma_code, &self->stream, step), step);
}

static void release(void *state)
{
    struct lzma *self = state;
    self->lzma_end(&self->stream);
}

const struct codec codec_lzma = {.library = "liblzma",
                                 .state_size = sizeof(struct lzma),
                                 .load = load_lzma,
                                 .start_member = start_lzma,
                                 .step = run,
                                 .release = release};

const struct codec codec_lzip = {.library = "liblzma",
                                 .state_size = sizeof(struct lzma),
                                 .load = load_lzip,
                                 .start_member = start_lzip,
                                 .step = run,
                                 .release = release};
#endif
