#include "tree/walk.h"

#include "base/common.h"
#include "base/memory.h"
#include "tree/lookahead.h"
#include "tree/path.h"
#include "tree/types.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A directory that the walk is inside. */
struct level {
    struct level *parent;
    struct listing listing;
    size_t visited;       /* of its entries */
    size_t prefix_length; /* how much of the walk's path goes before each entry's name */
};

struct walk {
    struct walk_settings settings;
    struct exclusions exclusions;
    struct lookahead lookahead;
    size_t operands_taken;
    size_t files_sized;
    struct walk_omissions omissions;
    struct level *level; /* null between operands */
    char *path;          /* of the entry in hand; always has room for a slash more */
    size_t path_capacity;
};

struct walk *walk_new(const struct walk_settings *settings)
{
    struct walk *walk = memory_allocate(1, sizeof *walk);
    walk->settings = *settings;
    walk->exclusions = exclude_prepare(settings->rules, settings->rule_count);
    lookahead_init(&walk->lookahead, &walk->exclusions);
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
    lookahead_free(&walk->lookahead);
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

static bool is_inside(const struct walk *walk, const struct listing *directory)
{
    for (const struct level *level = walk->level; level; level = level->parent) {
        if (level->listing.inode == directory->inode && level->listing.device == directory->device)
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

static int link_flag(const struct walk_entry *entry, const struct walk_settings *settings)
{
    return entry->is_operand || settings->follow_links ? 0 : O_NOFOLLOW;
}

/* The empty path is the working directory, whose entries are printed without "./". */
static bool enter_directory(struct walk *walk, struct walk_entry *entry)
{
    const char *name = walk->path[0] ? walk->path : ".";
    struct level *level = calloc(1, sizeof *level);
    if (!level)
        return yield_error(name, ENOMEM, entry);
    struct listing *listing = &level->listing;
    const bool was_listed = !entry->is_operand && lookahead_take(&walk->lookahead, name, listing);
    const int error =
        was_listed ? 0 : listing_read(listing, name, link_flag(entry, &walk->settings));
    const bool is_loop = listing->count > 0 && is_inside(walk, listing);
    level->parent = walk->level;
    walk->level = level;
    if (is_loop) {
        leave_directory(walk);
        return yield(name, WALK_LOOP, entry);
    }

    const bool yielded = error && yield_error(name, error, entry);
    level->prefix_length = make_prefix(walk->path);
    if (!was_listed)
        lookahead_queue(&walk->lookahead,
                        (struct span){(const uint8_t *)walk->path, level->prefix_length}, listing);
    return yielded;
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

    if (exclude_applies(&walk->exclusions, found.name, found.type == FILE_DIRECTORY)) {
        walk->omissions.counts[WALK_OMITTED_BY_RULE]++;
        return false;
    }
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
    while (walk->level || walk->operands_taken < max_size(walk->settings.operand_count,
                                                          !walk->settings.operands_only)) {
        *entry = (struct walk_entry){.is_operand = !walk->level, .size = WALK_SIZE_UNKNOWN};
        struct level *level = walk->level;
        if (!level) {
            if (visit_next_operand(walk, entry))
                return true;
        } else if (level->visited == level->listing.count) {
            leave_directory(walk);
        } else if (visit_found(walk, listing_get(&level->listing, level->visited++), entry)) {
            return true;
        }
    }
    return false;
}

void walk_look_ahead(struct walk *walk, size_t most_directories)
{
    while (most_directories-- > 0 && lookahead_advance(&walk->lookahead))
        continue;
}

int walk_open_flags(const struct walk_entry *entry, const struct walk_settings *settings)
{
    /* A FIFO may have taken the place of a file since its directory was listed. */
    const bool must_not_block = entry->kind == WALK_FILE && !entry->is_operand;
    return link_flag(entry, settings) | (must_not_block ? O_NONBLOCK : 0);
}

int walk_open(const struct walk_entry *entry, const struct walk_settings *settings)
{
    return path_open(entry->path, walk_open_flags(entry, settings));
}

bool walk_check_settings(const struct walk_settings *settings)
{
    if (settings->type_count == 0)
        return true;
    struct types types;
    const bool is_sound = types_define(&types, settings);
    free(types.globs);
    return is_sound;
}

struct walk_omissions walk_omissions(const struct walk *walk)
{
    return walk->omissions;
}

bool walk_admits_member(const struct walk *walk, const char *path)
{
    return !exclude_applies(&walk->exclusions, path, false);
}

bool walk_skips_device(const struct walk_entry *entry, const struct walk_settings *settings)
{
    if (settings->devices == WALK_READ_NAMED_DEVICES)
        return !entry->is_operand && !settings->follow_links;
    return settings->devices == WALK_SKIP_DEVICES;
}
