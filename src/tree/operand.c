#include "tree/operand.h"

#include "tree/git/files.h"
#include "tree/path.h"

#include <stdlib.h>

/* So that one glob serves for `src`, `./src/`, `../here/src` and `$PWD/src`. A directory that is
 * not below the working directory keeps the path that it was given by. */
static char *spell_from_here(const char *prefix, struct troubles *troubles)
{
    char *here = NULL;
    char *real = NULL;
    if (prefix[0] == '/' || strstr(prefix, "../")) {
        here = git_path_real(".", troubles);
        real = git_path_real(prefix, troubles);
    }
    const char *below = here && real ? after_prefix(real, here) : NULL;
    char *path = troubles_format(troubles, "%s/", below ? below : prefix);
    if (path) {
        path_tidy(path);
        if (path[0])
            memcpy(path + strlen(path), "/", 2);
    }
    free(real);
    free(here);
    return path;
}

static void gather_rules(struct operand *operand, const char *prefix, struct troubles *troubles)
{
    if (!operand->has_read_environment) {
        discovery_free(&operand->named);
        operand->named = discovery_named(troubles);
        operand->has_read_environment = !troubles->is_out_of_memory;
    }
    /* Where the path cannot be resolved, the rules that are found along it still apply. */
    const char *directory = prefix[0] ? prefix : "./";
    operand->absolute = git_path_real(directory, troubles);
    if (!operand->absolute)
        operand->absolute = troubles_check(troubles, strdup(directory));
    if (operand->absolute)
        ignoring_start(&operand->ignoring, operand->absolute, operand->settings->operand_count <= 1,
                       &operand->named, troubles);
    /* A repository whose configuration was only half read must not serve the next operand. */
    if (troubles->is_out_of_memory) {
        ignoring_free(&operand->ignoring);
        operand->ignoring = (struct ignoring){0};
    }
}

void operand_start(struct operand *operand, const char *prefix, struct troubles *troubles)
{
    free(operand->from_here);
    free(operand->absolute);
    operand->printed_length = strlen(prefix);
    operand->from_here = operand->settings->glob_count ? spell_from_here(prefix, troubles) : NULL;
    operand->absolute = NULL;
    if (operand->settings->gitignore)
        gather_rules(operand, prefix, troubles);
}

void operand_free(struct operand *operand)
{
    free(operand->from_here);
    free(operand->absolute);
    ignoring_free(&operand->ignoring);
    discovery_free(&operand->named);
}
