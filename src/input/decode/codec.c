#include "input/decode/codec.h"

#include <stdio.h>
#include <stdlib.h>

bool decoder_open(struct decoder *decoder, const struct codec *codec,
                  char failure[LIBRARY_FAILURE_MAX])
{
    decoder_close(decoder);
    void *state = calloc(1, codec->state_size);
    if (!state) {
        snprintf(failure, LIBRARY_FAILURE_MAX, "memory exhausted");
        return false;
    }
    if (!codec->load(state, failure)) {
        free(state);
        return false;
    }
    *decoder = (struct decoder){codec, state};
    return true;
}

void decoder_close(struct decoder *decoder)
{
    if (decoder->codec && decoder->codec->release)
        decoder->codec->release(decoder->state);
    free(decoder->state);
    *decoder = (struct decoder){0};
}
