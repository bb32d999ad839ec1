/* What a character is, which ones make words, and how they change case: the locale's rules, held
 * in a value so that nothing depends on the process's global locale. */
#ifndef KMPGREP_BASE_CHARSET_H
#define KMPGREP_BASE_CHARSET_H

#include <locale.h>
#include <stdbool.h>
#include <stdint.h>
#ifdef HAVE_XLOCALE_H
#include <xlocale.h>
#endif

struct charset {
    bool utf8;       /* otherwise a character is a byte, and its code is the byte's value */
    locale_t locale; /* null for ASCII's rules */
};

/* Whether LC_ALL, LC_CTYPE or LANG is set. */
bool charset_is_named_by_environment(void);

/* Whether that name is like "en_GB.UTF-8" or "de_DE.utf8@euro". No locale is loaded. */
bool charset_is_named_utf8(void);

/* The environment's rules. An unknown locale, or a multibyte one other than UTF-8, gives bytes. */
struct charset charset_from_environment(void);

/* UTF-8 whatever the environment says. */
struct charset charset_utf8(void);

void charset_free(struct charset *charset);

bool charset_is_word(const struct charset *charset, uint32_t code);
uint32_t charset_upper(const struct charset *charset, uint32_t code);
uint32_t charset_lower(const struct charset *charset, uint32_t code);

#endif
