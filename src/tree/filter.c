/* A filter can leave a file out in two ways: by naming it, as --exclude='*.o' does, or by asking
 * only for others, as --include='*.c' does. Only the first way applies to a directory or an
 * archive, since what is asked for may be inside. */
#include "tree/filter.h"

#include "base/debug.h"
#include "base/memory.h"
#include "tree/path.h"
#include "tree/types.h"

#include <stdlib.h>

static const char archive_names[] =
    "*.{{tar,cpio}{,.gz,.bz2,.xz,.zst,.lz4,.lz,.lzma,.z},tgz,taz,tbz,tbz2,txz,tzst,tlz,crate,gem,"
    "zip,jar,war,ear,aar,apk,ipa,whl,egg,nupkg,vsix,xpi,epub,docx,xlsx,pptx,odt,ods,odp,"
    "7z,a,ar,deb,udeb,ipk}";

static bool accept_rule(enum rule_fault fault, const char *text)
{
    if (fault == RULE_NO_MEMORY)
        memory_exhausted();
    if (fault)
        diag_report(text, "bad glob: %s", rule_fault_message(fault));
    return !fault;
}

static void seal(struct rules *rules)
{
    if (!rules_seal(rules))
        memory_exhausted();
}

static bool prepare_globs(struct wishes *globs, const struct walk_settings *settings)
{
    for (size_t i = 0; i < settings->glob_count; i++) {
        const struct walk_glob *glob = &settings->globs[i];
        const struct rule model = {
            .syntax = RULE_BRACES, .number = (uint32_t)i, .ignore_case = glob->ignore_case};
        if (!accept_rule(rules_add(&globs->rules, span_of_string(glob->pattern), model),
                         glob->pattern))
            return false;
    }
    for (size_t i = 0; i < globs->rules.count; i++) {
        struct rule *rule = &globs->rules.rules[i];
        globs->asks_for_some |= !rule->is_negated;
        /* The paths that it will meet start with no "./". */
        if (after_prefix(rule->pattern, "./"))
            memmove(rule->pattern, rule->pattern + 2, strlen(rule->pattern + 2) + 1);
    }
    seal(&globs->rules);
    return true;
}

static bool prepare_types(struct wishes *wishes, const struct walk_settings *settings)
{
    if (settings->type_count == 0)
        return true;
    struct types types;
    bool is_sound = types_define(&types, settings);
    for (size_t i = 0; is_sound && i < settings->type_count; i++) {
        const struct walk_type *given = &settings->types[i];
        if (given->action != WALK_TYPE && given->action != WALK_TYPE_NOT)
            continue;
        const struct rule model = {.syntax = RULE_BRACES,
                                   .number = (uint32_t)i,
                                   .is_negated = given->action == WALK_TYPE_NOT};
        wishes->asks_for_some |= !model.is_negated;
        for (size_t j = 0; is_sound && j < types.count; j++) {
            /* Only a glob from --type-add can be bad, and that ends where its string does. */
            const struct span glob = types.globs[j].glob;
            if (types_is_of(&types.globs[j], span_of_string(given->text)))
                is_sound = accept_rule(rules_add_pattern(&wishes->rules, glob, model),
                                       (const char *)glob.bytes);
        }
    }
    free(types.globs);
    seal(&wishes->rules);
    return is_sound;
}

bool filter_prepare(struct filter *filter, const struct walk_settings *settings)
{
    *filter = (struct filter){.settings = settings,
                              .exclusions = exclude_prepare(settings->rules, settings->rule_count)};
    if (settings->archives) {
        const struct rule model = {.syntax = RULE_BRACES, .ignore_case = true};
        accept_rule(rules_add_pattern(&filter->archive_names, span_of_string(archive_names), model),
                    archive_names);
        seal(&filter->archive_names);
    }
    return prepare_globs(&filter->globs, settings) && prepare_types(&filter->types, settings);
}

void filter_free(struct filter *filter)
{
    exclude_free(&filter->exclusions);
    rules_free(&filter->globs.rules);
    rules_free(&filter->types.rules);
    rules_free(&filter->archive_names);
}

/* One entry, while it is being judged. */
struct hearing {
    const struct filter *filter;
    struct candidate candidate;
    const char *shown;
    struct walk_omissions *omissions;
    bool is_only_for_members;
};

static bool omit(const struct hearing *hearing, enum walk_omission reason, const char *option,
                 const char *value)
{
    hearing->omissions->counts[reason]++;
    DEBUG_NOTE(hearing->shown, "skipped by %s%s%s", option, value ? "=" : "", value ? value : "");
    return false;
}

/* For an entry that is not asked for: whether what is asked for may be inside it. */
static bool may_hold_files(struct hearing *hearing)
{
    if (hearing->candidate.is_directory)
        return true;
    hearing->is_only_for_members = rules_match(&hearing->filter->archive_names, hearing->candidate);
    return hearing->is_only_for_members;
}

static enum walk_admission admission_of(const struct hearing *hearing)
{
    return hearing->is_only_for_members ? WALK_ADMITTED_IF_ARCHIVE : WALK_ADMITTED;
}

static bool passes_exclusions(struct hearing *hearing, const char *name)
{
    const bool is_directory = hearing->candidate.is_directory;
    const struct exclusion exclusion =
        exclude_judge(&hearing->filter->exclusions, name, is_directory);
    if (!exclusion.applies)
        return true;
    if (!exclusion.rule)
        return may_hold_files(hearing) || omit(hearing, WALK_OMITTED_BY_INCLUDE, "--include", NULL);
    return is_directory ? omit(hearing, WALK_OMITTED_BY_EXCLUDE_DIRECTORY, "--exclude-dir",
                               exclusion.rule->glob)
                        : omit(hearing, WALK_OMITTED_BY_EXCLUDE, "--exclude", exclusion.rule->glob);
}

static bool passes_globs(struct hearing *hearing)
{
    const struct filter *filter = hearing->filter;
    const struct rule *rule = rules_match(&filter->globs.rules, hearing->candidate);
    if (!rule)
        return !filter->globs.asks_for_some || may_hold_files(hearing) ||
               omit(hearing, WALK_OMITTED_BY_GLOB, "--glob", NULL);
    return !rule->is_negated || omit(hearing, WALK_OMITTED_BY_GLOB, "--glob",
                                     filter->settings->globs[rule->number].pattern);
}

static bool passes_types(struct hearing *hearing)
{
    const struct filter *filter = hearing->filter;
    if (hearing->candidate.is_directory)
        return true;
    const struct rule *rule = rules_match(&filter->types.rules, hearing->candidate);
    if (!rule)
        return !filter->types.asks_for_some || may_hold_files(hearing) ||
               omit(hearing, WALK_OMITTED_BY_TYPE, "--type", NULL);
    return !rule->is_negated || omit(hearing, WALK_OMITTED_BY_TYPE, "--type-not",
                                     filter->settings->types[rule->number].text);
}

/* Nobody would look for the text in these, so they are not counted as left out. */
static bool is_version_control(const struct walk_settings *settings, const char *name)
{
    if (strcmp(name, ".git") == 0)
        return settings->skip_version_control || settings->gitignore;
    return settings->skip_version_control &&
           (strcmp(name, ".hg") == 0 || strcmp(name, ".svn") == 0);
}

static bool passes_as_hidden(const struct hearing *hearing)
{
    const struct walk_settings *settings = hearing->filter->settings;
    if (is_version_control(settings, hearing->candidate.name)) {
        DEBUG_NOTE(hearing->shown, "skipped: it belongs to version control");
        return false;
    }
    return !settings->skip_hidden || omit(hearing, WALK_OMITTED_HIDDEN, "--no-hidden", NULL);
}

enum walk_admission filter_judge(const struct filter *filter, struct candidate candidate,
                                 const char *shown, struct walk_omissions *omissions)
{
    struct hearing hearing = {filter, candidate, shown, omissions, false};
    const bool passes = (candidate.name[0] != '.' || passes_as_hidden(&hearing)) &&
                        passes_exclusions(&hearing, candidate.name) && passes_globs(&hearing) &&
                        passes_types(&hearing);
    return passes ? admission_of(&hearing) : WALK_REFUSED;
}

enum walk_admission filter_judge_operand(const struct filter *filter, const char *operand,
                                         bool is_directory, struct walk_omissions *omissions)
{
    const char *slash = strrchr(operand, '/');
    const struct candidate candidate = {operand, slash ? slash + 1 : operand,
                                        operand + strlen(operand), is_directory};
    struct hearing hearing = {filter, candidate, operand, omissions, false};
    return passes_exclusions(&hearing, operand) ? admission_of(&hearing) : WALK_REFUSED;
}

enum walk_admission filter_judge_member(const struct filter *filter, const char *path,
                                        struct walk_omissions *omissions)
{
    /* Without the memory to judge it, it is better searched than missed. */
    char *copy = strdup(path);
    if (!copy)
        return WALK_ADMITTED;
    path_tidy(copy);
    enum walk_admission admission = WALK_ADMITTED;
    for (char *name = copy; admission != WALK_REFUSED && *name;) {
        char *end = name + strcspn(name, "/");
        const char separator = *end;
        *end = '\0';
        const struct candidate candidate = {copy, name, end, separator == '/'};
        if (strcmp(name, "..") != 0)
            admission = filter_judge(filter, candidate, path, omissions);
        *end = separator;
        name = end + candidate.is_directory;
    }
    free(copy);
    return admission;
}
