/* Recognises .lzma, the one format that has no magic number. */
#ifndef KMPGREP_INPUT_DECODE_LZMA_HEADER_H
#define KMPGREP_INPUT_DECODE_LZMA_HEADER_H

#include "input/decode/decode.h"

/* Whether a member starts with `bytes`. `final` says that no more will come. */
enum decode_verdict lzma_header_classify(struct span bytes, bool final);

#endif
