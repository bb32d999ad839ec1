/* Cuts a command line into options and operands by GNU's conventions: bundled letters, -NUM,
 * abbreviated long names, options after operands, and `--`. It gives no meaning to any of them. */
#ifndef KMPGREP_CLI_LEXER_H
#define KMPGREP_CLI_LEXER_H

#include "cli/complaint.h"
#include "cli/options.h"

/* An option with its value or NULL; or an operand, which is the value of OPTION_NONE. */
struct argument {
    enum option_id id;
    const char *value;
    const char *word; /* that the option is in, dashes and all */
};

enum { LEXER_MAX_DIGITS = 20 }; /* enough to overflow any count */

/* Starts zeroed but for the first three members. */
struct lexer {
    const char *const *words; /* those still to come, ending in NULL */
    bool operand_ends_options;
    bool in_project;
    bool options_ended;
    bool is_unknown;     /* the complaint is of an option that does not exist */
    const char *letters; /* what is left of a bundle */
    char digits[LEXER_MAX_DIGITS + 1];
};

/* The last argument is OPTION_END. Pass the same `argument` each time. The value of a -NUM lasts
 * only until the next call. Reading may go on after a complaint. */
bool lexer_next(struct lexer *lexer, struct argument *argument, struct complaint *complaint);

#endif
