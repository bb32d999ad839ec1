/* The source for --strip-ansi: another source's text without its terminal escape sequences. */
#ifndef KMPGREP_INPUT_DECODE_ESCAPES_H
#define KMPGREP_INPUT_DECODE_ESCAPES_H

#include "input/source.h"

struct escapes_settings {
    uint8_t terminator;  /* of lines; it ends any sequence */
    bool locate_offsets; /* source_locate will be called */
};

/* Reads `head`, which is copied, and then `rest`. Offsets are located through `rest`, for which
 * `head` starts at 0. Takes `rest` over, unless memory is short and it returns NULL. */
struct source *escapes_open(struct source *rest, struct span head,
                            struct escapes_settings settings);

#endif
