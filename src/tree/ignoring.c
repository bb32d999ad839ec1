/* An entry is judged in three steps, and the first that has an answer decides:
 *
 *   1. the .ignore files, from its own directory upwards;
 *   2. git's files of rules, in the same order, up to the top of the repository;
 *   3. if those ignore it, the index: git sees a tracked file whatever the rules say.
 *
 * So an ignored directory is entered only if something below it is tracked, and then nothing but
 * the index counts in it. A nested repository starts again with rules of its own. */
#include "tree/ignoring.h"

#include "base/debug.h"
#include "tree/git/files.h"
#include "tree/git/ignore_file.h"

#include <stdlib.h>

struct rule_file {
    struct rules rules;
    char *path;
    size_t base_length;            /* of the directory that its rules start from */
    const struct rule_file *outer; /* the next to ask */
    struct rule_file *next_owned;
};

enum rule_file_kind { DOT_IGNORE, DOT_GITIGNORE, EXCLUDES };

static void free_files(struct rule_file *file)
{
    while (file) {
        struct rule_file *next = file->next_owned;
        rules_free(&file->rules);
        free(file->path);
        free(file);
        file = next;
    }
}

/* Takes over `path`, which may be NULL or name no file. */
static void add_file(struct ignoring *ignoring, enum rule_file_kind kind, char *path,
                     const char *base, struct troubles *troubles)
{
    /* git does not follow a link in the work tree. */
    size_t length = 0;
    char *text = path ? git_file_read(path, kind != DOT_GITIGNORE, &length, troubles) : NULL;
    struct rule_file *file = text ? troubles_check(troubles, malloc(sizeof *file)) : NULL;
    if (!file) {
        free(text);
        free(path);
        return;
    }
    const bool is_gits = kind != DOT_IGNORE;
    const struct rule_file **innermost = is_gits ? &ignoring->git_files : &ignoring->ignore_files;
    *file = (struct rule_file){.path = path,
                               .base_length = strlen(base),
                               .outer = *innermost,
                               .next_owned = ignoring->own_files};
    ignoring->own_files = file;
    const struct rule model = {.syntax = is_gits ? RULE_GIT : RULE_BRACES,
                               .ignore_case = is_gits && ignoring->repository->config.ignore_case};
    if (!ignore_file_parse(&file->rules, (struct span){(const uint8_t *)text, length}, model, path,
                           troubles))
        troubles->is_out_of_memory = true;
    else if (file->rules.count > 0)
        *innermost = file;
    free(text);
}

static void add_dot_ignore(struct ignoring *ignoring, const char *directory,
                           struct troubles *troubles)
{
    add_file(ignoring, DOT_IGNORE, git_path_from(directory, ".ignore", troubles), directory,
             troubles);
}

static void add_gitignore(struct ignoring *ignoring, const char *directory,
                          struct troubles *troubles)
{
    if (ignoring->repository && !ignoring->is_ignored)
        add_file(ignoring, DOT_GITIGNORE, git_path_from(directory, ".gitignore", troubles),
                 directory, troubles);
}

/* Leaves the rules of any outer repository behind. */
static void enter_own_repository(struct ignoring *ignoring, struct troubles *troubles)
{
    struct repository *repository = ignoring->own_repository;
    if (!repository)
        return;
    ignoring->repository = repository;
    ignoring->git_files = NULL;
    const char *root = repository->root;
    const char *users = repository->config.excludes_file;
    add_file(ignoring, EXCLUDES,
             users ? git_path_expand(root, users, troubles) : git_path_of_user("ignore", troubles),
             root, troubles);
    add_file(ignoring, EXCLUDES,
             git_path_from(repository->location.common_directory, "info/exclude", troubles), root,
             troubles);
}

/* Takes over `location`. */
static void open_repository(struct ignoring *ignoring, const char *root,
                            struct git_location location, const char *scope,
                            struct troubles *troubles)
{
    struct repository *last = ignoring->own_repository;
    if (last && strcmp(last->root, root) == 0) {
        git_location_free(&location);
    } else {
        repository_free(last);
        const struct named_repository *named = ignoring->named;
        const char *index = discovery_is_named(named, root) ? named->index : NULL;
        ignoring->own_repository = repository_new(root, location, index, scope, troubles);
    }
    enter_own_repository(ignoring, troubles);
}

void ignoring_start(struct ignoring *ignoring, const char *directory, bool is_only_operand,
                    const struct named_repository *named, struct troubles *troubles)
{
    free_files(ignoring->own_files);
    *ignoring = (struct ignoring){.named = named, .own_repository = ignoring->own_repository};
    char *above = troubles_check(troubles, calloc(strlen(directory) + 1, 1));
    if (!above)
        return;
    struct git_location location;
    const size_t root_length = discovery_above(directory, named, &location, troubles);
    const char *scope = is_only_operand ? directory + root_length : "";
    for (size_t i = 0; directory[i]; i++) {
        above[i] = directory[i];
        if (above[i] != '/')
            continue;
        if (i + 1 == root_length)
            open_repository(ignoring, above, location, scope, troubles);
        add_gitignore(ignoring, above, troubles);
        add_dot_ignore(ignoring, above, troubles);
    }
    free(above);
}

struct ignoring ignoring_inherit(const struct ignoring *parent, bool is_ignored)
{
    struct ignoring ignoring = *parent;
    ignoring.is_ignored = is_ignored;
    ignoring.own_files = NULL;
    ignoring.own_repository = NULL;
    return ignoring;
}

void ignoring_enter(struct ignoring *ignoring, const char *directory, const struct names *entries,
                    struct troubles *troubles)
{
    const bool may_be_top =
        names_has(entries, ".git") || discovery_is_named(ignoring->named, directory);
    struct git_location location;
    if (may_be_top && !ignoring->is_ignored &&
        discovery_at(directory, ignoring->named, &location, troubles))
        open_repository(ignoring, directory, location, "", troubles);
    if (names_has(entries, ".gitignore"))
        add_gitignore(ignoring, directory, troubles);
    if (names_has(entries, ".ignore"))
        add_dot_ignore(ignoring, directory, troubles);
}

void ignoring_free(struct ignoring *ignoring)
{
    free_files(ignoring->own_files);
    repository_free(ignoring->own_repository);
}

/* The rule that decides, if there is one. */
struct ruling {
    const struct rule *rule;
    const struct rule_file *file;
};

static struct ruling ask(const struct rule_file *file, struct candidate candidate)
{
    for (const char *path = candidate.path; file; file = file->outer) {
        candidate.path = path + file->base_length;
        const struct rule *rule = rules_match(&file->rules, candidate);
        if (rule)
            return (struct ruling){rule, file};
    }
    return (struct ruling){0};
}

static enum sight ask_index(struct repository *repository, struct ignoring_notes *notes,
                            struct candidate candidate)
{
    if (!notes->has_asked_index) {
        const char *directory = candidate.path + strlen(repository->root);
        notes->has_asked_index = true;
        notes->lacks_index = !repository_tracked(
            repository, directory, (size_t)(candidate.name - directory), &notes->tracked);
    }
    if (notes->lacks_index)
        return SEEN;
    const enum file_type type = tracked_type(&notes->tracked, candidate.name);
    if (!candidate.is_directory)
        return type != FILE_UNKNOWN ? SEEN : UNSEEN;
    if (type == FILE_DIRECTORY || type == FILE_LINK)
        return SEEN;
    return tracked_has_below(&notes->tracked, candidate.name) ? SEEN_IF_TRACKED : UNSEEN;
}

static void note_skip(struct ruling ruling, const char *shown)
{
    const struct rule *rule = ruling.rule;
    if (!rule) {
        DEBUG_NOTE(shown, "skipped: untracked, in an ignored directory");
        return;
    }
    char file[KIB];
    char pattern[KIB];
    DEBUG_NOTE(shown, "skipped by %s:%u: %s%s%s", diag_quote(ruling.file->path, file, sizeof file),
               (unsigned)rule->number, rule->is_anchored ? "/" : "",
               diag_quote(rule->pattern, pattern, sizeof pattern),
               rule->is_for_directories ? "/" : "");
}

enum sight ignoring_judge(const struct ignoring *ignoring, struct ignoring_notes *notes,
                          struct candidate candidate, const char *shown)
{
    struct ruling ruling = ask(ignoring->ignore_files, candidate);
    enum sight sight = ruling.rule && !ruling.rule->is_negated ? UNSEEN : SEEN;
    if (!ruling.rule) {
        if (!ignoring->is_ignored)
            ruling = ask(ignoring->git_files, candidate);
        if (ignoring->is_ignored || (ruling.rule && !ruling.rule->is_negated))
            sight = ask_index(ignoring->repository, notes, candidate);
    }
    if (sight == UNSEEN)
        note_skip(ruling, shown);
    return sight;
}
