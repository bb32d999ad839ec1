/* Finds iconv's name for an encoding, whatever the case and wherever the user put - and _. */
#ifndef KMPGREP_INPUT_DECODE_ENCODING_NAME_H
#define KMPGREP_INPUT_DECODE_ENCODING_NAME_H

#include <iconv.h>

/* A converter from that encoding to UTF-8. NULL with errno set; EINVAL for an unknown name. */
iconv_t encoding_name_open(const char *name);

#endif
