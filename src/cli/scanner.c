#include "cli/scanner.h"

#include <stdio.h>
#include <string.h>

/* A long name as it was typed, without its dashes or value. */
struct prefix {
    const char *text;
    size_t length;
};

static bool abbreviates(struct prefix prefix, const char *name)
{
    return name && strncmp(name, prefix.text, prefix.length) == 0;
}

static bool spells_out(struct prefix prefix, const char *name)
{
    return abbreviates(prefix, name) && name[prefix.length] == '\0';
}

/* How well a prefix fits an option, better being higher. A whole name beats any abbreviation, and
 * an abbreviation of an older option beats that of a newer. */
enum { FIT_NONE = 0, FIT_EXACT = ORIGIN_COUNT + 1 };

static bool is_available(const struct scanner *scanner, enum option_id id)
{
    return scanner->in_project || !option_spec(id)->only_in_project;
}

static unsigned fit_of(const struct scanner *scanner, struct prefix prefix, enum option_id id)
{
    const struct option_spec *spec = option_spec(id);
    if (!is_available(scanner, id))
        return FIT_NONE;
    if (spells_out(prefix, spec->name) || spells_out(prefix, spec->alias))
        return FIT_EXACT;
    if (abbreviates(prefix, spec->name) || abbreviates(prefix, spec->alias))
        return ORIGIN_COUNT - spec->origin;
    return FIT_NONE;
}

static bool complain_of_ambiguity(const struct scanner *scanner, struct prefix prefix,
                                  struct complaint *complaint)
{
    char names[COMPLAINT_MAX] = "";
    for (enum option_id id = OPTION_NONE + 1; id < OPTION_END; id++) {
        const size_t used = strlen(names);
        if (fit_of(scanner, prefix, id) != FIT_NONE)
            snprintf(names + used, sizeof names - used, " --%s", option_spec(id)->name);
    }
    return complain(complaint, "--%.*s could be any of%s", (int)prefix.length, prefix.text, names);
}

static bool find_name(struct scanner *scanner, struct prefix prefix, enum option_id *found,
                      struct complaint *complaint)
{
    unsigned best = FIT_NONE;
    bool tied = false;
    for (enum option_id id = OPTION_NONE + 1; id < OPTION_END; id++) {
        const unsigned fit = fit_of(scanner, prefix, id);
        if (fit >= best) {
            tied = fit == best;
            best = fit;
            *found = id;
        }
    }
    if (best != FIT_NONE && prefix.length > 0)
        return !tied || complain_of_ambiguity(scanner, prefix, complaint);
    scanner->is_unknown = true;
    return complain(complaint, "unknown option '--%.80s'", prefix.text);
}

static bool find_letter(struct scanner *scanner, enum option_id *found, struct complaint *complaint)
{
    const char *letter = scanner->letters++;
    for (*found = OPTION_NONE + 1; *found < OPTION_END; ++*found) {
        const char *letters = option_spec(*found)->letters;
        if (letters && strchr(letters, *letter) && is_available(scanner, *found))
            return true;
    }
    scanner->is_unknown = true;
    scanner->letters = NULL;
    const int shown = (uint8_t)*letter < 0x80 ? 1 : 80; /* so as not to split a character */
    return complain(complaint, "unknown option '-%.*s'", shown, letter);
}

/* `attached` is the value in the option's own word, or NULL. */
static bool take_value(struct scanner *scanner, const char *attached, struct argument *argument,
                       struct complaint *complaint)
{
    const struct option_spec *spec = option_spec(argument->id);
    argument->value = attached;
    if (attached && !spec->value)
        return complain(complaint, "%s takes no value", option_title(argument->id).text);
    if (attached || !spec->value || spec->value_is_optional)
        return true;
    if (!*scanner->words)
        return complain(complaint, "%s needs a value", option_title(argument->id).text);
    argument->value = *scanner->words++;
    return true;
}

static bool scan_name(struct scanner *scanner, const char *word, struct argument *argument,
                      struct complaint *complaint)
{
    const struct prefix prefix = {word, strcspn(word, "=")};
    const char *attached = word[prefix.length] ? word + prefix.length + 1 : NULL;
    return find_name(scanner, prefix, &argument->id, complaint) &&
           take_value(scanner, attached, argument, complaint);
}

static const char *scan_digits(struct scanner *scanner, size_t count)
{
    const char *digits = scanner->letters;
    scanner->letters += count;
    for (; count > 1 && *digits == '0'; count--)
        digits++;
    count = min_size(count, SCANNER_MAX_DIGITS);
    memcpy(scanner->digits, digits, count);
    scanner->digits[count] = '\0';
    return scanner->digits;
}

static bool scan_letter(struct scanner *scanner, struct argument *argument,
                        struct complaint *complaint)
{
    const size_t digit_count = strspn(scanner->letters, "0123456789");
    if (digit_count > 0) {
        argument->id = OPTION_CONTEXT;
        argument->value = scan_digits(scanner, digit_count);
        return true;
    }

    if (!find_letter(scanner, &argument->id, complaint))
        return false;

    const char *attached = NULL;
    if (option_spec(argument->id)->value && *scanner->letters) {
        attached = scanner->letters;
        scanner->letters = NULL;
    }
    return take_value(scanner, attached, argument, complaint);
}

bool scanner_next(struct scanner *scanner, struct argument *argument, struct complaint *complaint)
{
    if (scanner->letters && *scanner->letters)
        return scan_letter(scanner, argument, complaint);

    if (!scanner->options_ended && *scanner->words && strcmp(*scanner->words, "--") == 0) {
        scanner->options_ended = true;
        scanner->words++;
    }
    if (!*scanner->words) {
        *argument = (struct argument){.id = OPTION_END};
        return true;
    }

    const char *word = argument->word = *scanner->words++;
    if (scanner->options_ended || word[0] != '-' || word[1] == '\0') {
        scanner->options_ended |= scanner->operand_ends_options;
        *argument = (struct argument){OPTION_NONE, word, word};
        return true;
    }
    if (word[1] == '-')
        return scan_name(scanner, word + 2, argument, complaint);
    scanner->letters = word + 1;
    return scan_letter(scanner, argument, complaint);
}
