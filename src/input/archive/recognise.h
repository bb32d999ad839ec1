/* Archives are known by their first bytes. This needs no library, so a hint can ask too. */
#ifndef KMPGREP_INPUT_ARCHIVE_RECOGNISE_H
#define KMPGREP_INPUT_ARCHIVE_RECOGNISE_H

#include "base/span.h"

enum archive_kind {
    ARCHIVE_KIND_NONE,
    ARCHIVE_KIND_TAR,
    ARCHIVE_KIND_ZIP,
    ARCHIVE_KIND_7Z,
    ARCHIVE_KIND_CPIO,
    ARCHIVE_KIND_AR,
};

/* No more than this is looked at. */
enum { ARCHIVE_HEAD = 512 };

/* `head` is the first ARCHIVE_HEAD bytes or more, or all that there is. Text that only starts like
 * an archive is none. */
enum archive_kind archive_recognise(struct span head);

/* "tar", "zip" and so on. */
const char *archive_kind_name(enum archive_kind kind);

/* Whether it is a script or a program, which may have a zip behind it: an executable jar, a Python
 * zipapp or a self-extracting archive. */
bool archive_may_be_launcher(struct span head);

#endif
