#include "search/preload.h"

#include <sys/stat.h>
#include <unistd.h>

/* A small tree does not repay the making of a ring, so a preloader starts with a rest. It rests
 * again where most files are large or not cached, or the file system cannot tell. */
enum { RESTING_ROUNDS = 64 };

/* No descriptor tells which file is the output. But its size was between the last one and this. */
static void leave_out_output(struct preloader *preloader, struct span contents[PRELOAD_FILES])
{
    struct stat output;
    const uint64_t size =
        fstat(STDOUT_FILENO, &output) == 0 ? (uint64_t)output.st_size : UINT64_MAX;
    const uint64_t least = min_u64(preloader->output_size, size);
    const uint64_t most = max_u64(preloader->output_size, size);
    preloader->output_size = size;
    for (size_t i = 0; i < PRELOAD_FILES; i++)
        if (contents[i].length >= least && contents[i].length <= most)
            contents[i] = (struct span){0};
}

static bool has_ring(struct preloader *preloader)
{
    if (!preloader->has_asked_for_ring)
        preloader->ring = ring_new();
    preloader->has_asked_for_ring = true;
    return preloader->ring != NULL;
}

void preload(struct preloader *preloader, const struct preload_settings *settings,
             const struct walk_entry *entries, size_t count, struct span contents[PRELOAD_FILES])
{
    memset(contents, 0, PRELOAD_FILES * sizeof *contents);
    if (preloader->rounds_rested < RESTING_ROUNDS) {
        preloader->rounds_rested++;
        return;
    }

    const char *paths[PRELOAD_FILES] = {0};
    size_t asked = 0;
    int flags = 0; /* alike for all files that were found in directories */
    for (size_t i = 0; i < min_size(count, PRELOAD_FILES); i++) {
        if (entries[i].kind == WALK_FILE && !entries[i].is_operand) {
            paths[i] = entries[i].path;
            flags = walk_open_flags(&entries[i], settings->walk);
            asked++;
        }
    }
    if (asked == 0 || !has_ring(preloader))
        return;
    ring_read_files(preloader->ring, paths, flags, contents);

    size_t loaded = 0;
    for (size_t i = 0; i < PRELOAD_FILES; i++)
        loaded += contents[i].length > 0;
    if (loaded * 4 < asked)
        preloader->rounds_rested = 0;
    if (settings->spares_output)
        leave_out_output(preloader, contents);
}

void preloader_free(struct preloader *preloader)
{
    ring_free(preloader->ring);
}
