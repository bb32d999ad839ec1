/* An index is a header, an entry for each tracked path in byte order, some extensions, and a
 * checksum. It can run to many megabytes, of which we want only the paths, and often only those of
 * one folder. So it streams through a small buffer.
 *
 * A split index holds just the recent changes. Its `link` extension names a shared index with the
 * other entries, and has a bitmap of those that have since been deleted.
 *
 * A sparse index has one entry for a whole directory that is not checked out. What is tracked in
 * there is written only in git's objects, so we take nothing in it to be tracked. */
#include "tree/git/index.h"

#include "tree/git/ewah.h"
#include "tree/git/files.h"
#include "tree/wildcard.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum {
    HEADER_SIZE = 12,
    EXTENSION_HEADER_SIZE = 8,

    /* In an entry. The object's name and the flags follow the status. */
    MODE_OFFSET = 24,
    STATUS_SIZE = 40,
    FLAG_EXTENDED = 0x4000,
    FLAGS_LENGTH = 0xFFF, /* the path's length, or this if it is longer */
    TYPE_REGULAR = 010,
    TYPE_LINK = 012,
    TYPE_SUBMODULE = 016,

    LONGEST_PATH = 16 * KIB,
    LONGEST_ENTRY = LONGEST_PATH + 128,
    BUFFER_SIZE = 96 * KIB,
};

struct reader {
    const struct index_request *request;
    size_t scope_length;
    struct names *paths;

    int descriptor;
    uint64_t unread; /* bytes of the file that have not been in the buffer yet */
    struct span held;
    uint32_t version;
    uint32_t entry_count;
    size_t path_length;
    char path[LONGEST_PATH]; /* in version 4, the latest entry's */
    uint8_t buffer[BUFFER_SIZE];
};

/* Functions here that return an int return 0 or an errno value. */

static uint64_t bytes_left(const struct reader *reader)
{
    return reader->held.length + reader->unread;
}

/* Brings at least `wanted` bytes into the buffer, or all that are left. */
static int hold(struct reader *reader, size_t wanted)
{
    const size_t kept = reader->held.length;
    if (kept >= wanted || reader->unread == 0)
        return 0;
    memmove(reader->buffer, reader->held.bytes, kept);
    const size_t size = (size_t)min_u64(BUFFER_SIZE - kept, reader->unread);
    const size_t count = git_file_fill(reader->descriptor, reader->buffer + kept, size);
    if (count != size)
        return count == SIZE_MAX ? errno : EILSEQ;
    reader->unread -= count;
    reader->held = (struct span){reader->buffer, kept + count};
    return 0;
}

/* Moves on by `size` bytes, and copies them to `out` unless that is NULL. */
static int take(struct reader *reader, uint8_t *out, size_t size)
{
    if (size > bytes_left(reader))
        return EILSEQ;
    for (size_t done = 0; done < size;) {
        const int error = hold(reader, 1);
        if (error)
            return error;
        const size_t part = min_size(size - done, reader->held.length);
        if (out)
            memcpy(out + done, reader->held.bytes, part);
        reader->held = span_after(reader->held, part);
        done += part;
    }
    return 0;
}

static int read_header(struct reader *reader)
{
    uint8_t header[HEADER_SIZE];
    const int error = take(reader, header, sizeof header);
    if (error)
        return error;
    reader->version = big_endian_32(header + 4);
    reader->entry_count = big_endian_32(header + 8);
    if (memcmp(header, "DIRC", 4) != 0 || reader->entry_count > bytes_left(reader) / STATUS_SIZE)
        return EILSEQ;
    return reader->version >= 2 && reader->version <= 4 ? 0 : ENOTSUP;
}

/* Versions 2 and 3: the path, then NULs up to a multiple of eight bytes. Each of these two is given
 * where in the entry the path starts, and returns the size of the entry, or 0 if it is damaged. */
static size_t read_padded_path(struct span entry, size_t start, size_t length, struct span *path)
{
    if (length == FLAGS_LENGTH)
        length = span_length_before(span_after(entry, start), '\0');
    const size_t size = (start + length + 8) & ~(size_t)7;
    *path = (struct span){entry.bytes + start, length};
    return size <= entry.length && length < LONGEST_PATH && !path->bytes[length] ? size : 0;
}

/* Version 4: how much to cut from the path before, then what to add to it. */
static size_t read_compressed_path(struct reader *reader, struct span entry, size_t start,
                                   struct span *path)
{
    size_t cut = 0;
    for (bool has_more = true; has_more; start++) {
        if (start == entry.length || cut > LONGEST_PATH)
            return 0;
        has_more = entry.bytes[start] & 0x80;
        cut = (cut << 7 | (entry.bytes[start] & 0x7FU)) + has_more;
    }
    const size_t added = span_length_before(span_after(entry, start), '\0');
    if (cut > reader->path_length || start + added == entry.length ||
        reader->path_length - cut + added >= LONGEST_PATH)
        return 0;
    memcpy(reader->path + reader->path_length - cut, entry.bytes + start, added);
    reader->path_length = reader->path_length - cut + added;
    *path = (struct span){(const uint8_t *)reader->path, reader->path_length};
    return start + added + 1;
}

static int keep(struct reader *reader, struct span path, uint32_t mode)
{
    /* An entry without a path only updates one of the shared index. */
    const char *text = (const char *)path.bytes;
    const struct index_request *request = reader->request;
    if (path.length <= reader->scope_length ||
        (request->lower_case ? strncasecmp(text, request->scope, reader->scope_length)
                             : memcmp(text, request->scope, reader->scope_length)) != 0)
        return 0;
    const uint32_t type = mode >> 12;
    if (type != TYPE_REGULAR && type != TYPE_LINK && type != TYPE_SUBMODULE)
        return 0;
    if (memchr(text, '\0', path.length))
        return EILSEQ;

    struct names *paths = reader->paths;
    if (!names_add(paths, text, path.length,
                   type == TYPE_REGULAR ? FILE_REGULAR
                   : type == TYPE_LINK  ? FILE_LINK
                                        : FILE_DIRECTORY))
        return ENOMEM;
    char *copy = paths->records + paths->length - 1 - path.length;
    for (; request->lower_case && *copy; copy++)
        *copy = ascii_lower(*copy);
    return 0;
}

static int read_entry(struct reader *reader, bool is_deleted)
{
    const int error = hold(reader, LONGEST_ENTRY);
    if (error)
        return error;
    const struct span entry = reader->held;
    const size_t flags_offset = STATUS_SIZE + reader->request->hash_size;
    if (entry.length < flags_offset + 4)
        return EILSEQ;
    const uint32_t flags = big_endian_32(entry.bytes + flags_offset) >> 16;
    const size_t start = flags_offset + (flags & FLAG_EXTENDED ? 4 : 2);
    struct span path;
    const size_t size = reader->version == 4
                            ? read_compressed_path(reader, entry, start, &path)
                            : read_padded_path(entry, start, flags & FLAGS_LENGTH, &path);
    if (size == 0 || min_size(path.length, FLAGS_LENGTH) != (flags & FLAGS_LENGTH))
        return EILSEQ;
    reader->held = span_after(entry, size);
    return is_deleted ? 0 : keep(reader, path, big_endian_32(entry.bytes + MODE_OFFSET));
}

/* `deletions` is a compressed bitmap of the entries to leave out, or empty. */
static int read_entries(struct reader *reader, struct span deletions)
{
    uint64_t *deleted = NULL;
    int error = deletions.bytes ? ewah_expand(deletions, reader->entry_count, &deleted) : 0;
    for (uint32_t i = 0; i < reader->entry_count && !error; i++)
        error = read_entry(reader, deleted && bits_test(deleted, i));
    free(deleted);
    return error;
}

/* The contents of the `link` extension. */
struct link {
    uint8_t *bytes;
    size_t size;
};

static int read_extension(struct reader *reader, struct link *link)
{
    uint8_t header[EXTENSION_HEADER_SIZE];
    const int error = take(reader, header, sizeof header);
    if (error)
        return error;
    const uint32_t size = big_endian_32(header + 4);
    if (size > bytes_left(reader))
        return EILSEQ;
    if (memcmp(header, "link", 4) == 0) {
        if (!link || link->bytes || size < reader->request->hash_size)
            return EILSEQ;
        *link = (struct link){malloc(size), size};
        return link->bytes ? take(reader, link->bytes, size) : ENOMEM;
    }
    const bool may_be_skipped =
        (header[0] >= 'A' && header[0] <= 'Z') || memcmp(header, "sdir", 4) == 0;
    return may_be_skipped ? take(reader, NULL, size) : ENOTSUP;
}

/* A shared index has `deletions`, and no `link`. */
static int read_file(struct reader *reader, const char *path, struct span deletions,
                     struct link *link)
{
    reader->descriptor = git_file_open(path, true, &reader->unread);
    if (reader->descriptor < 0)
        return errno == ENXIO ? EILSEQ : errno;
    reader->held = (struct span){reader->buffer, 0};
    reader->path_length = 0;
    int error = read_header(reader);
    if (!error)
        error = read_entries(reader, deletions);
    while (!error && bytes_left(reader) != reader->request->hash_size)
        error = read_extension(reader, link);
    close(reader->descriptor);
    return error;
}

static int read_shared(struct reader *reader, struct link link)
{
    const size_t hash_size = reader->request->hash_size;
    const size_t size =
        strlen(reader->request->git_directory) + sizeof "sharedindex." + 2 * hash_size;
    char *path = malloc(size);
    if (!path)
        return ENOMEM;
    size_t length = (size_t)snprintf(path, size, "%ssharedindex.", reader->request->git_directory);
    bool has_shared = false;
    for (size_t i = 0; i < hash_size; i++, length += 2) {
        snprintf(path + length, size - length, "%02x", link.bytes[i]);
        has_shared |= link.bytes[i] != 0;
    }
    const struct span deletions = {link.size > hash_size ? link.bytes + hash_size : NULL,
                                   link.size - hash_size};
    const int error = has_shared ? read_file(reader, path, deletions, NULL) : 0;
    free(path);
    return error == ENOENT ? EILSEQ : error;
}

int git_index_read(const struct index_request *request, struct names *paths)
{
    *paths = (struct names){0};
    struct reader *reader = malloc(sizeof *reader);
    if (!reader)
        return ENOMEM;
    reader->request = request;
    reader->scope_length = strlen(request->scope);
    reader->paths = paths;

    struct link link = {0};
    int error = read_file(reader, request->path, (struct span){0}, &link);
    if (!error && link.bytes)
        error = read_shared(reader, link);
    if (!error && !names_sort(paths))
        error = ENOMEM;
    if (error)
        names_free(paths);
    free(link.bytes);
    free(reader);
    return error == ENOENT ? 0 : error;
}
