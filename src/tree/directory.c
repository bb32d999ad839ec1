/* Every decision about what the walk finds is made here, once, on the thread that lists the
 * directory. Each entry goes through a sieve whose cheapest tests come first: its name, then the
 * ignore rules, which may need git's index, and last the limits that need a stat. */
#include "tree/directory.h"

#include "base/debug.h"
#include "tree/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>

/* One spelling of the directory's path, with room after it for any entry's name. */
struct spelling {
    char *path; /* NULL if this spelling is not needed */
    char *name;
};

struct sieve {
    struct directory *directory;
    const struct walk_settings *settings;
    struct spelling printed;
    struct spelling from_here;
    struct spelling absolute;
    struct ignoring_notes notes;
};

static struct spelling spell(const char *start, const char *rest, size_t longest_name,
                             struct troubles *troubles)
{
    char *path =
        start ? troubles_check(troubles, malloc(strlen(start) + strlen(rest) + longest_name + 1))
              : NULL;
    return (struct spelling){path, path ? stpcpy(stpcpy(path, start), rest) : NULL};
}

static struct candidate name_in(struct spelling spelling, const char *name, enum file_type type)
{
    return (struct candidate){spelling.path, spelling.name, stpcpy(spelling.name, name),
                              type == FILE_DIRECTORY};
}

/* It is of no use if the directory's troubles say that memory ran out. */
static struct sieve sieve_new(struct directory *directory, const char *prefix)
{
    const struct operand *operand = directory->operand;
    const char *below = prefix + operand->printed_length;
    const size_t longest = directory->listing.entries.longest;
    struct troubles *troubles = &directory->troubles;
    return (struct sieve){
        .directory = directory,
        .settings = operand->settings,
        .printed = spell(prefix, "", longest, troubles),
        .from_here = spell(operand->from_here, below, longest, troubles),
        .absolute = spell(operand->absolute, below, longest, troubles),
    };
}

static void sieve_free(struct sieve *sieve)
{
    sieve->directory->lacks_index |= sieve->notes.lacks_index;
    free(sieve->printed.path);
    free(sieve->from_here.path);
    free(sieve->absolute.path);
}

static bool omit(const struct sieve *sieve, enum walk_omission reason, const char *cause)
{
    sieve->directory->omissions.counts[reason]++;
    DEBUG_NOTE(sieve->printed.path, "skipped %s", cause);
    return false;
}

/* A listing's word is taken for files and directories, which are nearly all that there is. A device
 * is rare enough to check, and may have a regular file mounted over it. */
static enum file_type examine(const struct sieve *sieve, enum file_type listed)
{
    const bool follow_links = sieve->settings->follow_links;
    if (listed == FILE_REGULAR || listed == FILE_DIRECTORY ||
        (listed == FILE_LINK && !follow_links))
        return listed;
    struct stat status;
    if (path_stat(sieve->printed.path, follow_links, &status) == 0)
        return file_type_of(&status);
    return listed == FILE_DEVICE ? FILE_DEVICE : FILE_UNKNOWN;
}

/* What cannot be examined passes, so that the failure is reported when it is opened. */
static bool is_within_limits(const struct sieve *sieve, enum file_type type)
{
    const struct walk_settings *settings = sieve->settings;
    const bool is_directory = file_type_is_directory(type);
    if (settings->has_max_depth && sieve->directory->depth + is_directory > settings->max_depth)
        return omit(sieve, WALK_OMITTED_TOO_DEEP, "by --max-depth");

    const bool needs_status = is_directory ? settings->one_file_system : settings->has_max_filesize;
    struct stat status;
    if (!needs_status || path_stat(sieve->printed.path, settings->follow_links, &status) != 0)
        return true;
    if (is_directory)
        return status.st_dev == sieve->directory->operand_device ||
               omit(sieve, WALK_OMITTED_OTHER_FILE_SYSTEM, "by --one-file-system");
    return (uint64_t)status.st_size <= settings->max_filesize ||
           omit(sieve, WALK_OMITTED_TOO_LARGE, "by --max-filesize");
}

/* Corrects `*type` on the way. */
static bool passes(struct sieve *sieve, const char *name, enum file_type *type)
{
    struct directory *directory = sieve->directory;
    const char *shown = sieve->printed.path;
    struct candidate candidate = name_in(sieve->printed, name, *type);
    *type = examine(sieve, *type);
    candidate.is_directory = *type == FILE_DIRECTORY;
    if (sieve->from_here.path)
        candidate = name_in(sieve->from_here, name, *type);
    const enum walk_admission admission =
        filter_judge(directory->operand->filter, candidate, shown, &directory->omissions);
    if (admission == WALK_REFUSED)
        return false;
    if (admission == WALK_ADMITTED_IF_ARCHIVE && *type == FILE_REGULAR)
        *type = FILE_SUPPOSED_ARCHIVE;

    if (sieve->absolute.path) {
        const enum sight sight = ignoring_judge(&directory->ignoring, &sieve->notes,
                                                name_in(sieve->absolute, name, *type), shown);
        if (sight == UNSEEN) {
            directory->omissions.counts[WALK_OMITTED_IGNORED]++;
            return false;
        }
        if (sight == SEEN_IF_TRACKED)
            *type = FILE_IGNORED_DIRECTORY;
    }

    if (*type == FILE_LINK)
        return omit(sieve, WALK_OMITTED_LINK, "as a symbolic link, which only -R follows");
    if (*type == FILE_DEVICE && !walk_reads_found_devices(sieve->settings)) {
        DEBUG_NOTE(shown, "skipped as a device, FIFO or socket");
        return false;
    }
    return is_within_limits(sieve, *type);
}

static void sift(struct directory *directory, const char *prefix)
{
    struct names *entries = &directory->listing.entries;
    struct troubles *troubles = &directory->troubles;
    struct sieve sieve = sieve_new(directory, prefix);
    if (sieve.absolute.path && directory->parent)
        ignoring_enter(&directory->ignoring, sieve.absolute.path, entries, troubles);

    size_t kept = 0;
    for (size_t i = 0; i < entries->count && sieve.printed.path && !troubles->is_out_of_memory;
         i++) {
        enum file_type type = names_type(entries, i);
        if (passes(&sieve, entries->sorted[i], &type)) {
            entries->sorted[kept] = entries->sorted[i];
            names_set_type(entries, kept++, type);
        }
    }
    entries->count = kept;
    sieve_free(&sieve);
}

static bool is_own_ancestor(const struct directory *directory)
{
    const struct listing *own = &directory->listing;
    for (const struct directory *above = directory->parent; above; above = above->parent) {
        if (above->listing.inode == own->inode && above->listing.device == own->device)
            return true;
    }
    return false;
}

/* `path` is opened. It may differ from `prefix` by the slash, with which a link would be followed.
 */
static void list(struct directory *directory, const char *path, const char *prefix)
{
    const struct directory *parent = directory->parent;
    const bool follows = !parent || directory->operand->settings->follow_links;
    struct listing *listing = &directory->listing;
    directory->error = listing_read(listing, path, follows ? 0 : O_NOFOLLOW);
    directory->operand_device = parent ? parent->operand_device : listing->device;
    directory->prefix_length = strlen(prefix);
    directory->is_loop = listing->entries.count > 0 && is_own_ancestor(directory);
    if (directory->is_loop)
        names_free(&listing->entries);
    if (listing->entries.count > 0)
        sift(directory, prefix);
    if (directory->troubles.is_out_of_memory)
        directory->error = ENOMEM;
}

struct directory *directory_of_operand(struct operand *operand, const char *prefix)
{
    struct directory *directory = malloc(sizeof *directory);
    if (!directory)
        return NULL;
    *directory = (struct directory){.operand = operand, .depth = 1};
    operand_start(operand, prefix, &directory->troubles);
    directory->ignoring = ignoring_inherit(&operand->ignoring, false);
    list(directory, prefix[0] ? prefix : ".", prefix);
    return directory;
}

struct directory *directory_below(struct directory *parent, enum file_type type, const char *prefix)
{
    char *path = strndup(prefix, strlen(prefix) - 1);
    struct directory *directory = path ? malloc(sizeof *directory) : NULL;
    if (directory) {
        *directory = (struct directory){
            .operand = parent->operand,
            .parent = parent,
            .depth = parent->depth + 1,
            .ignoring = ignoring_inherit(&parent->ignoring, type == FILE_IGNORED_DIRECTORY),
        };
        list(directory, path, prefix);
    }
    free(path);
    return directory;
}

bool directory_reconsider(struct directory *directory, const char *prefix, const char *name,
                          enum file_type *type)
{
    struct sieve sieve = sieve_new(directory, prefix);
    *type = FILE_UNKNOWN;
    const bool is_kept =
        !sieve.printed.path || directory->troubles.is_out_of_memory || passes(&sieve, name, type);
    sieve_free(&sieve);
    return is_kept;
}

void directory_free(struct directory *directory)
{
    if (!directory)
        return;
    names_free(&directory->listing.entries);
    ignoring_free(&directory->ignoring);
    troubles_free(&directory->troubles);
    free(directory);
}
