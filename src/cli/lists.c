#include "cli/lists.h"

#include "base/memory.h"
#include "cli/list_file.h"

#include <ctype.h>
#include <stdlib.h>

struct loader {
    const struct request *request;
    struct search_settings *settings;
    struct complaint *complaint;
    size_t room;
    size_t required_capacity;
    struct walk_rule *rules;
    size_t rule_capacity;
};

static bool add_patterns(struct loader *loader, struct patterns *list, const char *text)
{
    struct splitter splitter = {
        .list = list, .room = &loader->room, .hex = loader->request->given[OPTION_HEX]};
    return splitter_feed(&splitter, span_of_string(text), loader->complaint) &&
           splitter_end_line(&splitter, loader->complaint);
}

static bool add_pattern_file(struct loader *loader, const char *path)
{
    const bool *given = loader->request->given;
    const bool decode = !request_is_raw(loader->request);
    const struct list_file file = {
        .path = path,
        .decode = decode,
        .encoding = loader->request->value[OPTION_ENCODING],
        .warn = decode && !given[OPTION_HEX] && !given[OPTION_NO_MESSAGES] && !given[OPTION_QUIET],
    };
    struct splitter splitter = {
        .list = &loader->settings->patterns,
        .room = &loader->room,
        .hex = given[OPTION_HEX],
        .drop_cr = decode,
        .skip_empty = given[OPTION_HEX] || (decode && !given[OPTION_LINE_REGEXP]),
    };
    return list_file_read(&file, &splitter, loader->complaint);
}

static struct patterns *new_required_list(struct loader *loader)
{
    struct search_settings *settings = loader->settings;
    settings->required = memory_grow(settings->required, &loader->required_capacity,
                                     settings->required_count + 1, sizeof *settings->required);
    struct patterns *list = &settings->required[settings->required_count++];
    *list = (struct patterns){0};
    return list;
}

static void add_rule(struct loader *loader, enum walk_rule_kind kind, struct span glob)
{
    char *copy = memory_allocate(glob.length + 1, 1);
    memcpy(copy, glob.bytes, glob.length);

    struct walk_settings *walk = &loader->settings->walk;
    loader->rules = memory_grow(loader->rules, &loader->rule_capacity, walk->rule_count + 1,
                                sizeof *loader->rules);
    loader->rules[walk->rule_count++] = (struct walk_rule){kind, copy};
    walk->rules = loader->rules;
}

/* As in GNU grep, blanks at the end of a line are no part of the glob. */
static bool add_exclude_file(struct loader *loader, const char *path)
{
    struct patterns lines = {0};
    const struct list_file file = {.path = path, .decode = !request_is_raw(loader->request)};
    struct splitter splitter = {.list = &lines, .room = &loader->room, .skip_empty = true};
    const bool done = list_file_read(&file, &splitter, loader->complaint);
    for (size_t i = 0; done && i < lines.count; i++) {
        struct span glob = patterns_get(&lines, i);
        while (glob.length > 0 && isspace(glob.bytes[glob.length - 1]))
            glob.length--;
        if (glob.length > 0)
            add_rule(loader, WALK_EXCLUDE, glob);
    }
    patterns_free(&lines);
    return done;
}

static struct span without_trailing_slashes(struct span glob)
{
    while (glob.length > 1 && glob.bytes[glob.length - 1] == '/')
        glob.length--;
    return glob;
}

static bool add(struct loader *loader, struct argument argument)
{
    const struct span value = span_of_string(argument.value);
    switch (argument.id) {
    case OPTION_FILE:
        return add_pattern_file(loader, argument.value);
    case OPTION_AND:
        return add_patterns(loader, new_required_list(loader), argument.value);
    case OPTION_NOT:
        return add_patterns(loader, &loader->settings->forbidden, argument.value);
    case OPTION_INCLUDE:
        add_rule(loader, WALK_INCLUDE, value);
        return true;
    case OPTION_EXCLUDE:
        add_rule(loader, WALK_EXCLUDE, value);
        return true;
    case OPTION_EXCLUDE_DIR:
        add_rule(loader, WALK_EXCLUDE_DIRECTORY, without_trailing_slashes(value));
        return true;
    case OPTION_EXCLUDE_FROM:
        return add_exclude_file(loader, argument.value);
    default:
        return add_patterns(loader, &loader->settings->patterns, argument.value);
    }
}

bool lists_load(const struct request *request, struct search_settings *settings,
                struct complaint *complaint)
{
    struct loader loader = {.request = request,
                            .settings = settings,
                            .complaint = complaint,
                            .room = PATTERNS_MAX_BYTES};
    for (size_t i = 0; i < request->listed_count; i++) {
        if (!add(&loader, request->listed[i]))
            return false;
    }
    return true;
}

void lists_free(struct search_settings *settings)
{
    patterns_free(&settings->patterns);
    patterns_free(&settings->forbidden);
    for (size_t i = 0; i < settings->required_count; i++)
        patterns_free(&settings->required[i]);
    free(settings->required);

    /* The rules are constant only to the walk. */
    for (size_t i = 0; i < settings->walk.rule_count; i++)
        free((void *)settings->walk.rules[i].glob);
    free((void *)settings->walk.rules);
}
