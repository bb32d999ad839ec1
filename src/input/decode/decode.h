/* Recognises compressed and encoded input by its first bytes, and stacks the decoders that turn it
 * into UTF-8 text. Plain input never gets further than decode_classify. */
#ifndef KMPGREP_INPUT_DECODE_DECODE_H
#define KMPGREP_INPUT_DECODE_DECODE_H

#include "input/source.h"

struct decode_settings {
    bool decompress;
    bool honour_marks;    /* byte-order marks */
    const char *encoding; /* of all input; NULL for none */
    bool locate_offsets;  /* source_locate will be called */
    bool use_thread;      /* a large input may be decoded on a thread of its own */
};

enum decode_verdict {
    DECODE_PLAIN,
    DECODE_NEEDED,
    DECODE_UNDECIDED, /* `head` may be the start of a signature: ask again with more */
};

/* `head` is what has arrived of the input so far, and `final` says that it is all of it. */
enum decode_verdict decode_classify(struct span head, bool final,
                                    const struct decode_settings *settings);

/* How many bytes of a plain input are a UTF-8 mark and so not text. */
size_t decode_plain_mark_length(struct span head, const struct decode_settings *settings);

/* The text of an input that needs decoding: `head`, which is copied, followed by all that `rest`
 * gives. The text has no mark, and its offsets count from 0. Reads nothing yet, and any fault is
 * reported by a read; NULL only when memory is short. */
struct source *decode_open(struct descriptor_source *rest, struct span head,
                           const struct decode_settings *settings);

/* Whether the text that `decoded` has given so far was converted from another encoding. */
bool decode_is_transcoding(const struct source *decoded);

enum decode_encoding_support {
    DECODE_ENCODING_UNKNOWN,
    DECODE_ENCODING_WITHOUT_OFFSETS, /* its characters have no offsets of their own */
    DECODE_ENCODING_SUPPORTED,
};

enum decode_encoding_support decode_check_encoding(const char *name);

/* Why a search of an input that starts with `head` may have found nothing, as a line that names
 * --encoding; NULL if the encoding is not to blame. */
const char *decode_hint(struct span head, bool pattern_is_non_ascii_utf8);

struct decode_library {
    const char *format;  /* "gzip" */
    const char *library; /* the one that this build uses for it; NULL for none */
};

/* The compressed formats, for --version. */
size_t decode_libraries(const struct decode_library **libraries);

#endif
