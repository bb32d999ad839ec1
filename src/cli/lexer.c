#include "cli/lexer.h"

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
enum { FIT_NONE = 0, FIT_EXACT = ERA_COUNT + 1 };

static bool is_available(const struct lexer *lexer, enum option_id id)
{
    return lexer->in_project || !option_spec(id)->only_in_project;
}

static unsigned fit_of(const struct lexer *lexer, struct prefix prefix, enum option_id id)
{
    const struct option_spec *spec = option_spec(id);
    if (!is_available(lexer, id))
        return FIT_NONE;
    if (spells_out(prefix, spec->name) || spells_out(prefix, spec->alias))
        return FIT_EXACT;
    if (abbreviates(prefix, spec->name) || abbreviates(prefix, spec->alias))
        return ERA_COUNT - spec->era;
    return FIT_NONE;
}

static bool complain_of_ambiguity(const struct lexer *lexer, struct prefix prefix,
                                  struct complaint *complaint)
{
    char names[COMPLAINT_MAX] = "";
    for (enum option_id id = OPTION_NONE + 1; id < OPTION_END; id++) {
        const size_t used = strlen(names);
        if (fit_of(lexer, prefix, id) != FIT_NONE)
            snprintf(names + used, sizeof names - used, " --%s", option_spec(id)->name);
    }
    return complain(complaint, "--%.*s could be any of%s", (int)prefix.length, prefix.text, names);
}

static bool find_name(struct lexer *lexer, struct prefix prefix, enum option_id *found,
                      struct complaint *complaint)
{
    unsigned best = FIT_NONE;
    bool tied = false;
    for (enum option_id id = OPTION_NONE + 1; id < OPTION_END; id++) {
        const unsigned fit = fit_of(lexer, prefix, id);
        if (fit >= best) {
            tied = fit == best;
            best = fit;
            *found = id;
        }
    }
    if (best != FIT_NONE && prefix.length > 0)
        return !tied || complain_of_ambiguity(lexer, prefix, complaint);
    lexer->is_unknown = true;
    return complain(complaint, "unknown option '--%.80s'", prefix.text);
}

static bool find_letter(struct lexer *lexer, enum option_id *found, struct complaint *complaint)
{
    const char *letter = lexer->letters++;
    for (*found = OPTION_NONE + 1; *found < OPTION_END; ++*found) {
        const char *letters = option_spec(*found)->letters;
        if (letters && strchr(letters, *letter) && is_available(lexer, *found))
            return true;
    }
    lexer->is_unknown = true;
    lexer->letters = NULL;
    const int shown = (uint8_t)*letter < 0x80 ? 1 : 80; /* so as not to split a character */
    return complain(complaint, "unknown option '-%.*s'", shown, letter);
}

/* `attached` is the value in the option's own word, or NULL. */
static bool take_value(struct lexer *lexer, const char *attached, struct argument *argument,
                       struct complaint *complaint)
{
    const struct option_spec *spec = option_spec(argument->id);
    argument->value = attached;
    if (attached && !spec->value)
        return complain(complaint, "%s takes no value", option_title(argument->id).text);
    if (attached || !spec->value || spec->value_is_optional)
        return true;
    if (!*lexer->words)
        return complain(complaint, "%s needs a value", option_title(argument->id).text);
    argument->value = *lexer->words++;
    return true;
}

static bool take_name(struct lexer *lexer, const char *word, struct argument *argument,
                      struct complaint *complaint)
{
    const struct prefix prefix = {word, strcspn(word, "=")};
    const char *attached = word[prefix.length] ? word + prefix.length + 1 : NULL;
    return find_name(lexer, prefix, &argument->id, complaint) &&
           take_value(lexer, attached, argument, complaint);
}

static const char *take_digits(struct lexer *lexer, size_t count)
{
    const char *digits = lexer->letters;
    lexer->letters += count;
    for (; count > 1 && *digits == '0'; count--)
        digits++;
    count = min_size(count, LEXER_MAX_DIGITS);
    memcpy(lexer->digits, digits, count);
    lexer->digits[count] = '\0';
    return lexer->digits;
}

static bool take_letter(struct lexer *lexer, struct argument *argument, struct complaint *complaint)
{
    const size_t digit_count = strspn(lexer->letters, "0123456789");
    if (digit_count > 0) {
        argument->id = OPTION_CONTEXT;
        argument->value = take_digits(lexer, digit_count);
        return true;
    }

    if (!find_letter(lexer, &argument->id, complaint))
        return false;

    const char *attached = NULL;
    if (option_spec(argument->id)->value && *lexer->letters) {
        attached = lexer->letters;
        lexer->letters = NULL;
    }
    return take_value(lexer, attached, argument, complaint);
}

bool lexer_next(struct lexer *lexer, struct argument *argument, struct complaint *complaint)
{
    if (lexer->letters && *lexer->letters)
        return take_letter(lexer, argument, complaint);

    if (!lexer->options_ended && *lexer->words && strcmp(*lexer->words, "--") == 0) {
        lexer->options_ended = true;
        lexer->words++;
    }
    if (!*lexer->words) {
        *argument = (struct argument){.id = OPTION_END};
        return true;
    }

    const char *word = argument->word = *lexer->words++;
    if (lexer->options_ended || word[0] != '-' || word[1] == '\0') {
        lexer->options_ended |= lexer->operand_ends_options;
        *argument = (struct argument){OPTION_NONE, word, word};
        return true;
    }
    if (word[1] == '-')
        return take_name(lexer, word + 2, argument, complaint);
    lexer->letters = word + 1;
    return take_letter(lexer, argument, complaint);
}
