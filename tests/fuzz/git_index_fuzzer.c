/* The input is a byte of flags and then an index, less its signature. It is read as it stands, and
 * again as the shared half of a split index, whose bitmap of deletions is the input's end. A
 * flag has its entries repeated until the index is large enough to be bisected. */
#include "repository.h"

#include "tree/git/index.h"

#include <errno.h>

enum { MOST_BITMAP_BYTES = 63, LONGEST_HASH = 32, HEADER_SIZE = 12, LARGE = 100 * KIB };

static size_t read_and_check(const struct index_request *request, int *error)
{
    struct names paths;
    *error = git_index_read(request, &paths);
    assert(*error == 0 || ((*error == EILSEQ || *error == ENOTSUP) && paths.count == 0));
    for (size_t i = 0; i < paths.count; i++) {
        const bool is_sparse = names_type(&paths, i) == FILE_UNKNOWN; /* it may hold the scope */
        assert(is_sparse || strncmp(paths.sorted[i], request->scope, strlen(request->scope)) == 0);
        assert(i == 0 || strcmp(paths.sorted[i - 1], paths.sorted[i]) <= 0);
    }
    const size_t count = paths.count;
    names_free(&paths);
    return count;
}

/* An index with no entries of its own, linked to the shared one whose hash is all 0x11. */
static const char *write_split(size_t hash_size, struct span bitmap)
{
    enum { LINK = 20 };
    uint8_t index[LINK + 2 * LONGEST_HASH + MOST_BITMAP_BYTES] = "DIRC\0\0\0\2\0\0\0\0link";
    index[LINK - 1] = (uint8_t)(hash_size + bitmap.length);
    memset(index + LINK, 0x11, hash_size);
    memcpy(index + LINK + hash_size, bitmap.bytes, bitmap.length);
    return write_scratch("index", (struct span){index, LINK + 2 * hash_size + bitmap.length});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    struct index_request request = {.git_directory = scratch(),
                                    .hash_size = data[0] & 1 ? 32 : 20,
                                    .scope = data[0] & 2 ? "a/" : "",
                                    .lower_case = data[0] & 4};
    const bool is_large = (data[0] & 0x1A) == 0x1A && 3 + size > HEADER_SIZE;
    const size_t index_size = 3 + size + (is_large ? LARGE : 0);
    uint8_t *index = malloc(index_size + 1);
    assert(index);
    memcpy(index, "DIRC", sizeof "DIRC");
    memcpy(index + 4, data + 1, size - 1);
    for (size_t i = 3 + size; i < index_size; i++)
        index[i] = index[i - (3 + size - HEADER_SIZE)];
    char name[sizeof "sharedindex." + 2 * LONGEST_HASH] = "sharedindex.";
    memset(name + strlen(name), '1', 2 * request.hash_size);
    request.path = write_scratch(name, (struct span){index, index_size});
    free(index);

    int error = 0;
    const size_t whole = read_and_check(&request, &error);
    if (is_large)
        return 0;
    const size_t bitmap_size = min_size(size, (size_t)(data[0] >> 5) * 8);
    request.path =
        write_split(request.hash_size, (struct span){data + size - bitmap_size, bitmap_size});
    int split_error = 0;
    const size_t left = read_and_check(&request, &split_error);
    assert(error || left <= whole);
    assert(error || split_error || bitmap_size > 0 || left == whole);
    return 0;
}
