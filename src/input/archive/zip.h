/* Reads a zip by the directory at its end, which lets its members be opened in any order. */
#ifndef KMPGREP_INPUT_ARCHIVE_ZIP_H
#define KMPGREP_INPUT_ARCHIVE_ZIP_H

#include "input/archive/member.h"

/* Whether the last bytes are the end record of a zip that has members, and no comment. */
bool zip_ends(struct region whole);

struct zip_directory;

/* NULL, with the cause, if the zip has no sound directory or memory is short. There is a `failure`
 * beside a directory too, if that does not list everything. */
struct zip_directory *zip_directory_open(struct region whole, const char **failure);

void zip_directory_close(struct zip_directory *directory);

/* Passes over everything but regular files. */
enum archive_step zip_directory_next(struct zip_directory *directory, struct archive_member *member,
                                     char failure[SOURCE_FAILURE_MAX]);

/* The bytes of a member that is not encrypted; NULL, with the cause, on failure. `stored` is set to
 * where they lie, if they are not compressed. Safe from any thread. */
struct source *zip_open_member(struct region whole, const struct archive_member *member,
                               size_t threads, struct region *stored,
                               char failure[SOURCE_FAILURE_MAX]);

#endif
