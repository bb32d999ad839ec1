/* Settings are applied in the order in which git reads them, so the last one wins, and an included
 * file is read at the place that names it.
 *
 * One kind of include depends on the remotes' URLs, which may be set later on. The first reading
 * gathers those URLs, and if it meets such an include, everything is read a second time. */
#include "tree/git/config.h"

#include "tree/git/condition.h"
#include "tree/git/config_syntax.h"
#include "tree/git/files.h"
#include "tree/names.h"
#include "tree/path.h"
#include "tree/wildcard.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum {
    DEEPEST_INCLUDE = 10,

    /* Ten files that each include the next ten times would be read for ever. So there is a budget,
     * in bytes read, and each include counts as some more. */
    BUDGET = 32 * MIB,
    INCLUDE_COST = 8 * KIB,

    SHA1_SIZE = 20,
    SHA256_SIZE = 32,
};

struct reading {
    const struct git_location *location;
    struct troubles *troubles;
    struct git_config config;
    bool has_worktree_file;
    struct names urls; /* sorted once they are all known */
    bool needs_urls;
    uint64_t spent;
};

/* Where a setting stands. */
struct origin {
    const char *name; /* a file's path, or a variable's name */
    unsigned depth;   /* of includes */
    bool is_local;    /* in a file of the repository itself */
};

static void read_file(struct reading *reading, struct origin origin);

static bool spend(struct reading *reading, size_t bytes, struct origin origin)
{
    const bool had_some = reading->spent <= BUDGET;
    reading->spent += bytes;
    if (had_some && reading->spent > BUDGET)
        troubles_warn(reading->troubles, origin.name,
                      "too much configuration; the rest is left out");
    return reading->spent <= BUDGET;
}

/* The subsection, if `key` is `section`, a subsection and `name`. Those two include their dots. */
static bool split_key(const char *key, const char *section, const char *name, struct span *middle)
{
    const size_t length = strlen(key);
    const size_t fixed = strlen(section) + strlen(name);
    if (length < fixed || strncasecmp(key, section, strlen(section)) != 0 ||
        strcasecmp(key + length - strlen(name), name) != 0)
        return false;
    *middle = (struct span){(const uint8_t *)key + strlen(section), length - fixed};
    return true;
}

static bool has_url(struct reading *reading, const char *pattern, struct origin origin)
{
    reading->needs_urls = true;
    for (size_t i = 0; reading->urls.sorted && i < reading->urls.count; i++) {
        const char *url = reading->urls.sorted[i];
        if (spend(reading, strlen(pattern) + strlen(url), origin) &&
            wildcard_matches(pattern, url, false))
            return true;
    }
    return false;
}

static bool holds(struct reading *reading, struct span text, const char *directory,
                  struct origin origin)
{
    char *condition =
        troubles_check(reading->troubles, strndup((const char *)text.bytes, text.length));
    if (!condition)
        return false;
    const char *url = after_prefix(condition, "hasconfig:remote.*.url:");
    const bool result =
        url ? has_url(reading, url, origin)
            : git_condition_holds(condition, directory, reading->location, reading->troubles);
    free(condition);
    return result;
}

/* `condition` may be NULL. */
static void include(struct reading *reading, const char *value, const struct span *condition,
                    struct origin origin)
{
    if (!spend(reading, INCLUDE_COST, origin))
        return;
    const char *slash = strrchr(origin.name, '/');
    const size_t length = slash ? (size_t)(slash + 1 - origin.name) : 0;
    char *directory =
        troubles_check(reading->troubles, slash ? strndup(origin.name, length) : strdup("./"));
    if (directory && (!condition || holds(reading, *condition, directory, origin))) {
        char *path = git_path_expand(directory, value, reading->troubles);
        if (origin.depth == DEEPEST_INCLUDE)
            troubles_warn(reading->troubles, origin.name,
                          "includes nest more than %d deep; the deeper ones are left out",
                          DEEPEST_INCLUDE);
        else
            read_file(reading, (struct origin){.name = path, .depth = origin.depth + 1});
        free(path);
    }
    free(directory);
}

static void set_text(struct reading *reading, char **text, const char *value)
{
    free(*text);
    *text = troubles_check(reading->troubles, strdup(value));
}

static void apply(struct reading *reading, struct config_setting setting, struct origin origin)
{
    const char *key = setting.key;
    const char *value = setting.value;
    struct git_config *config = &reading->config;
    struct span subsection;
    if (strcasecmp(key, "core.ignoreCase") == 0)
        config->ignore_case = config_is_true(value);
    else if (strcasecmp(key, "extensions.worktreeConfig") == 0 && origin.is_local)
        reading->has_worktree_file = config_is_true(value);
    else if (!value)
        return;
    else if (strcasecmp(key, "extensions.objectFormat") == 0 && origin.is_local)
        config->hash_size = strcmp(value, "sha256") == 0 ? SHA256_SIZE : SHA1_SIZE;
    else if (strcasecmp(key, "core.worktree") == 0 && origin.is_local)
        set_text(reading, &config->work_tree, value);
    else if (strcasecmp(key, "core.excludesFile") == 0)
        set_text(reading, &config->excludes_file, value);
    else if (strcasecmp(key, "include.path") == 0)
        include(reading, value, NULL, origin);
    else if (split_key(key, "includeIf.", ".path", &subsection))
        include(reading, value, &subsection, origin);
    else if (split_key(key, "remote.", ".url", &subsection) && !reading->urls.sorted)
        reading->troubles->is_out_of_memory |=
            !names_add(&reading->urls, value, strlen(value), FILE_UNKNOWN);
}

static void read_text(struct reading *reading, struct span text, struct origin origin,
                      bool (*next)(struct config_parser *, struct config_setting *))
{
    if (!spend(reading, text.length, origin))
        return;
    char *scratch = troubles_check(reading->troubles, malloc(text.length + CONFIG_SCRATCH_EXTRA));
    if (!scratch)
        return;
    struct config_parser parser = config_parser(text, scratch);
    struct config_setting setting;
    while (next(&parser, &setting) && spend(reading, parser.section_length, origin))
        apply(reading, setting, origin);
    if (parser.has_failed)
        troubles_warn(reading->troubles, origin.name,
                      "line %zu is not git's configuration; the rest is left out", parser.line);
    free(scratch);
}

/* A file without a name is one that does not exist. */
static void read_file(struct reading *reading, struct origin origin)
{
    size_t length = 0;
    char *text = origin.name ? git_file_read(origin.name, true, &length, reading->troubles) : NULL;
    if (text)
        read_text(reading, git_file_skip_mark((struct span){(const uint8_t *)text, length}), origin,
                  config_next);
    free(text);
}

static void read_and_free(struct reading *reading, char *path, bool is_local)
{
    read_file(reading, (struct origin){.name = path, .is_local = is_local});
    free(path);
}

static const char *numbered_variable(const char *stem, unsigned long number)
{
    char name[64];
    snprintf(name, sizeof name, "%s%lu", stem, number);
    return getenv(name);
}

static void read_environment(struct reading *reading)
{
    const char *count = getenv("GIT_CONFIG_COUNT");
    for (unsigned long i = 0; count && i < strtoul(count, NULL, 10); i++) {
        const struct config_setting setting = {numbered_variable("GIT_CONFIG_KEY_", i),
                                               numbered_variable("GIT_CONFIG_VALUE_", i)};
        if (!setting.key || !setting.value)
            break;
        apply(reading, setting, (struct origin){.name = "GIT_CONFIG_COUNT"});
    }
    const struct origin origin = {.name = "GIT_CONFIG_PARAMETERS"};
    const char *parameters = getenv(origin.name);
    if (parameters)
        read_text(reading, span_of_string(parameters), origin, config_next_parameter);
}

static void read_all(struct reading *reading)
{
    struct troubles *troubles = reading->troubles;
    const struct git_location *location = reading->location;
    git_config_free(&reading->config);
    reading->config.hash_size = SHA1_SIZE;
    reading->spent = 0;

    const char *no_system = getenv("GIT_CONFIG_NOSYSTEM");
    const char *system = getenv("GIT_CONFIG_SYSTEM");
    if (!no_system || !config_is_true(no_system))
        read_file(reading, (struct origin){.name = system ? system : "/etc/gitconfig"});
    const char *global = getenv("GIT_CONFIG_GLOBAL");
    if (global) {
        read_file(reading, (struct origin){.name = global});
    } else {
        read_and_free(reading, git_path_of_user("config", troubles), false);
        read_and_free(reading, git_path_expand("", "~/.gitconfig", troubles), false);
    }
    read_and_free(reading, git_path_from(location->common_directory, "config", troubles), true);
    if (reading->has_worktree_file)
        read_and_free(reading, git_path_from(location->git_directory, "config.worktree", troubles),
                      true);
    read_environment(reading);
}

struct git_config git_config_read(const struct git_location *location, struct troubles *troubles)
{
    struct reading reading = {.location = location, .troubles = troubles};
    read_all(&reading);
    if (reading.needs_urls && reading.urls.count > 0) {
        troubles->is_out_of_memory |= !names_sort(&reading.urls);
        read_all(&reading);
    }
    names_free(&reading.urls);
    return reading.config;
}

void git_config_free(struct git_config *config)
{
    free(config->excludes_file);
    free(config->work_tree);
    *config = (struct git_config){0};
}
