#include "cli/help.h"

#include "base/isa.h"
#include "cli/options.h"
#include "compare/compare.h"
#include "input/decode/decode.h"

#include <errno.h>

#define USAGE "Usage: kmpgrep [OPTION]... PATTERN [FILE]...\n"

enum { DESCRIPTION_COLUMN = 31 };

static enum exit_status finish(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return EXIT_SELECTED;
    diag_report(NULL, "write error: %s", strerror(errno));
    return EXIT_TROUBLE;
}

static void print_option(enum option_id id)
{
    const struct option_spec *spec = option_spec(id);
    int width = spec->letters ? printf("  -%c", spec->letters[0]) : printf("    ");
    if (spec->name)
        width += printf("%c --%s", spec->letters ? ',' : ' ', spec->name);
    if (spec->value)
        width +=
            spec->value_is_optional ? printf("[=%s]", spec->value) : printf("=%s", spec->value);

    printf("%*s%s", DESCRIPTION_COLUMN - width, "", spec->help);
    if (spec->choices)
        printf(": %s", option_choices(id).text);
    putchar('\n');
}

enum exit_status help_print_options(void)
{
    fputs(USAGE "Search each FILE for PATTERN, a fixed string. With no FILE, or for -, search\n"
                "standard input. Compressed files and UTF-16 are searched as the text they hold.\n",
          stdout);
    for (enum option_id id = OPTION_NONE + 1; id < OPTION_END; id++) {
        if (option_spec(id)->heading)
            printf("\n%s:\n", option_spec(id)->heading);
        if (option_spec(id)->help)
            print_option(id);
    }
    fputs("\nSIZE, START and END may end in K, M or G, powers of 1024.\n"
          "Exit status: 0 if something was selected, 1 if nothing was, 2 after an error.\n"
          "'man kmpgrep' has the details and examples.\n",
          stdout);
    return finish();
}

static void print_instruction_sets(const char *title, bool (*qualifies)(enum isa))
{
    fputs(title, stdout);
    for (enum isa isa = ISA_COUNT; isa-- > ISA_NONE;) {
        if (qualifies(isa))
            printf(" %s", isa_name(isa));
    }
    putchar('\n');
}

static void print_library(const char *purpose, const char *library)
{
    printf("  %-6s %s\n", purpose, library ? library : "not built in");
}

enum exit_status help_print_version(void)
{
    puts("kmpgrep " PACKAGE_VERSION);
    print_instruction_sets("Instruction sets built in:", isa_is_built);
    print_instruction_sets("Instruction sets this CPU runs:", isa_is_available);

    puts("Optional libraries:");
    const struct decode_library *libraries = NULL;
    const size_t count = decode_libraries(&libraries);
    for (size_t i = 0; i < count; i++)
        print_library(libraries[i].format, libraries[i].library);
    print_library("pcre2", compare_has_pcre2() ? "libpcre2, for --compare" : NULL);
    return finish();
}

void help_print_usage(void)
{
    fputs(USAGE "'kmpgrep --help' lists the options.\n", stderr);
}
