/* A bzip2 member is "BZh" and a level from '1' to '9', its blocks, and a trailer. The blocks and
 * the trailer each start with a marker and a checksum, and follow each other without padding. */
#ifndef KMPGREP_INPUT_DECODE_BZIP2_MARKERS_H
#define KMPGREP_INPUT_DECODE_BZIP2_MARKERS_H

#include <stdint.h>

enum { BZIP2_HEADER_SIZE = 4, BZIP2_MARKER_BITS = 48, BZIP2_CHECKSUM_BITS = 32 };

#define BZIP2_BLOCK_MARKER UINT64_C(0x314159265359)
#define BZIP2_TRAILER_MARKER UINT64_C(0x177245385090)

#endif
