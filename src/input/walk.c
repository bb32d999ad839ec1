#include "input/walk.h"

#include "base/common.h"
#include "base/memory.h"
#include "input/exclude.h"
#include "input/listing.h"
#include "input/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A directory that the walk is inside. */
struct level {
    struct level *parent;
    struct listing listing;
    dev_t device;
    ino_t inode;
    size_t prefix_length; /* how much of the walk's path goes before each entry's name */
};

struct walk {
    struct walk_settings settings;
    struct exclusions exclusions;
    size_t operands_taken;
    size_t files_sized;
    struct level *level; /* null between operands */
    char *path;          /* of the entry in hand; always has room for a slash more */
    size_t path_capacity;
};

struct walk *walk_new(const struct walk_settings *settings)
{
    struct walk *walk = memory_allocate(1, sizeof *walk);
    walk->settings = *settings;
    walk->exclusions = exclude_prepare(settings->rules, settings->rule_count);
    /* As in GNU grep, -R reads the devices that it meets, and -r does not. */
    if (settings->follow_links && settings->devices == WALK_READ_NAMED_DEVICES)
        walk->settings.devices = WALK_READ_DEVICES;
    return walk;
}

static void leave_directory(struct walk *walk)
{
    struct level *level = walk->level;
    walk->level = level->parent;
    listing_free(&level->listing);
    free(level);
}

void walk_free(struct walk *walk)
{
    if (!walk)
        return;
    while (walk->level)
        leave_directory(walk);
    exclude_free(&walk->exclusions);
    free(walk->path);
    free(walk);
}

static bool set_path(struct walk *walk, size_t prefix_length, const char *name)
{
    const size_t name_size = strlen(name) + 1;
    const size_t needed = prefix_length + name_size + 1;
    if (needed > walk->path_capacity) {
        char *path = realloc(walk->path, 2 * needed);
        if (!path)
            return false;
        walk->path = path;
        walk->path_capacity = 2 * needed;
    }
    memcpy(walk->path + prefix_length, name, name_size);
    return true;
}

/* From here on, a function that takes an entry returns whether it filled it. */

static bool yield_exhaustion(struct walk_entry *entry)
{
    entry->kind = WALK_ERROR;
    entry->error = ENOMEM;
    return true;
}

static bool yield(const char *path, enum walk_kind kind, struct walk_entry *entry)
{
    entry->kind = kind;
    entry->path = strdup(path);
    return entry->path || yield_exhaustion(entry);
}

static bool yield_error(const char *path, int error, struct walk_entry *entry)
{
    entry->error = error;
    return yield(path, WALK_ERROR, entry);
}

static enum file_type type_of(const struct stat *status)
{
    if (S_ISREG(status->st_mode))
        return FILE_REGULAR;
    if (S_ISDIR(status->st_mode))
        return FILE_DIRECTORY;
    return S_ISLNK(status->st_mode) ? FILE_LINK : FILE_DEVICE;
}

static bool is_inside(const struct walk *walk, const struct stat *directory)
{
    for (const struct level *level = walk->level; level; level = level->parent) {
        if (level->inode == directory->st_ino && level->device == directory->st_dev)
            return true;
    }
    return false;
}

/* Ends the walk's path with exactly one slash, unless it is empty or the root spelt "//". */
static size_t make_prefix(char *path)
{
    size_t length = strlen(path);
    if (length == 0 || strcmp(path, "//") == 0)
        return length;
    while (length > 0 && path[length - 1] == '/')
        length--;
    path[length] = '/';
    return length + 1;
}

/* Takes over `descriptor`, the open directory at the walk's path, which is printed as `name`. */
static bool push_level(struct walk *walk, int descriptor, const char *name,
                       struct walk_entry *entry)
{
    struct stat status;
    const int stat_error = fstat(descriptor, &status) == 0 ? 0 : errno;
    if (stat_error || is_inside(walk, &status)) {
        close(descriptor);
        return stat_error ? yield_error(name, stat_error, entry) : yield(name, WALK_LOOP, entry);
    }
    struct level *level = malloc(sizeof *level);
    if (!level) {
        close(descriptor);
        return yield_error(name, ENOMEM, entry);
    }
    *level = (struct level){.parent = walk->level, .device = status.st_dev, .inode = status.st_ino};
    walk->level = level;

    const int error = listing_read(&level->listing, descriptor);
    const bool yielded = error && yield_error(name, error, entry);
    level->prefix_length = make_prefix(walk->path);
    return yielded;
}

static int link_flag(const struct walk_entry *entry, const struct walk_settings *settings)
{
    return entry->is_operand || settings->follow_links ? 0 : O_NOFOLLOW;
}

/* The empty path is the working directory, whose entries are printed without "./". */
static bool enter_directory(struct walk *walk, struct walk_entry *entry)
{
    const char *name = walk->path[0] ? walk->path : ".";
    const int descriptor =
        path_open(name, O_DIRECTORY | O_NONBLOCK | link_flag(entry, &walk->settings));
    if (descriptor < 0)
        return yield_error(name, errno, entry);
    return push_level(walk, descriptor, name, entry);
}

static bool enter_operand(struct walk *walk, const char *operand, struct walk_entry *entry)
{
    if (!set_path(walk, 0, operand))
        return yield_error(operand[0] ? operand : ".", ENOMEM, entry);
    return enter_directory(walk, entry);
}

static bool skips_operand(const struct walk *walk, const char *operand, enum file_type type)
{
    return exclude_applies(&walk->exclusions, operand, type == FILE_DIRECTORY) ||
           (type == FILE_DIRECTORY && walk->settings.directories == WALK_SKIP_DIRECTORIES) ||
           (type == FILE_DEVICE && walk->settings.devices == WALK_SKIP_DEVICES);
}

/* GNU grep opens an operand before it decides to skip it, and reports one that will not open. */
static bool pass_over_operand(const char *operand, struct walk_entry *entry)
{
    const int descriptor = path_open(operand, O_NONBLOCK);
    if (descriptor < 0)
        return yield_error(operand, errno, entry);
    close(descriptor);
    return false;
}

static bool visit_operand(struct walk *walk, const char *operand, struct walk_entry *entry)
{
    if (strcmp(operand, "-") == 0) {
        entry->kind = WALK_STANDARD_INPUT;
        return true;
    }
    struct stat status;
    if (stat(operand, &status) != 0)
        return yield_error(operand, errno, entry);

    const enum file_type type = type_of(&status);
    if (skips_operand(walk, operand, type))
        return pass_over_operand(operand, entry);
    if (type == FILE_DIRECTORY && walk->settings.directories == WALK_RECURSE)
        return enter_operand(walk, operand, entry);
    if (type != FILE_REGULAR)
        return yield(operand, WALK_SPECIAL, entry);
    entry->size = (uint64_t)status.st_size;
    return yield(operand, WALK_FILE, entry);
}

static bool visit_next_operand(struct walk *walk, struct walk_entry *entry)
{
    const size_t index = walk->operands_taken++;
    if (walk->settings.operand_count > 0)
        return visit_operand(walk, walk->settings.operands[index], entry);
    if (walk->settings.directories == WALK_RECURSE)
        return enter_operand(walk, "", entry);
    return visit_operand(walk, "-", entry);
}

static bool yield_found_file(struct walk *walk, struct walk_entry *entry)
{
    if (walk->files_sized < WALK_SIZED_FILES) {
        walk->files_sized++;
        struct stat status;
        if (path_stat(walk->path, walk->settings.follow_links, &status) == 0)
            entry->size = (uint64_t)status.st_size;
    }
    return yield(walk->path, WALK_FILE, entry);
}

static bool visit_found(struct walk *walk, struct listing_entry found, struct walk_entry *entry)
{
    if (!set_path(walk, walk->level->prefix_length, found.name))
        return yield_exhaustion(entry);

    int error = 0;
    if (found.type == FILE_UNKNOWN || (found.type == FILE_LINK && walk->settings.follow_links)) {
        struct stat status;
        if (path_stat(walk->path, walk->settings.follow_links, &status) == 0)
            found.type = type_of(&status);
        else
            error = errno;
    }

    if (exclude_applies(&walk->exclusions, found.name, found.type == FILE_DIRECTORY))
        return false;
    if (error)
        return yield_error(walk->path, error, entry);
    if (found.type == FILE_REGULAR)
        return yield_found_file(walk, entry);
    if (found.type == FILE_DIRECTORY)
        return enter_directory(walk, entry);
    return found.type == FILE_DEVICE && walk->settings.devices == WALK_READ_DEVICES &&
           yield(walk->path, WALK_SPECIAL, entry);
}

bool walk_next(struct walk *walk, struct walk_entry *entry)
{
    while (walk->level || walk->operands_taken < max_size(walk->settings.operand_count, 1)) {
        *entry = (struct walk_entry){.is_operand = !walk->level, .size = WALK_SIZE_UNKNOWN};
        struct listing_entry found;
        if (!walk->level) {
            if (visit_next_operand(walk, entry))
                return true;
        } else if (!listing_next(&walk->level->listing, &found)) {
            leave_directory(walk);
        } else if (visit_found(walk, found, entry)) {
            return true;
        }
    }
    return false;
}

int walk_open(const struct walk_entry *entry, const struct walk_settings *settings)
{
    /* A FIFO may have taken the place of a file since its directory was listed. */
    const bool must_not_block = entry->kind == WALK_FILE && !entry->is_operand;
    return path_open(entry->path, link_flag(entry, settings) | (must_not_block ? O_NONBLOCK : 0));
}
