/* The English names of months and weekdays, by their first three letters. */
#ifndef KMPGREP_TIME_NAMES_H
#define KMPGREP_TIME_NAMES_H

#include <stdint.h>

#define THREE_LETTERS(a, b, c) ((uint32_t)(a) << 16 | (uint32_t)(b) << 8 | (uint32_t)(c))

/* From 1 for Jan; 0 if `letters` name no month. Case counts. */
static inline int names_month(const uint8_t letters[static 3])
{
    /* clang-format off */
    switch (THREE_LETTERS(letters[0], letters[1], letters[2])) {
    case THREE_LETTERS('J', 'a', 'n'): return 1;
    case THREE_LETTERS('F', 'e', 'b'): return 2;
    case THREE_LETTERS('M', 'a', 'r'): return 3;
    case THREE_LETTERS('A', 'p', 'r'): return 4;
    case THREE_LETTERS('M', 'a', 'y'): return 5;
    case THREE_LETTERS('J', 'u', 'n'): return 6;
    case THREE_LETTERS('J', 'u', 'l'): return 7;
    case THREE_LETTERS('A', 'u', 'g'): return 8;
    case THREE_LETTERS('S', 'e', 'p'): return 9;
    case THREE_LETTERS('O', 'c', 't'): return 10;
    case THREE_LETTERS('N', 'o', 'v'): return 11;
    case THREE_LETTERS('D', 'e', 'c'): return 12;
    default: return 0;
    }
    /* clang-format on */
}

/* From 1 for Mon; 0 if `letters` name no weekday. Case counts. */
static inline int names_weekday(const uint8_t letters[static 3])
{
    /* clang-format off */
    switch (THREE_LETTERS(letters[0], letters[1], letters[2])) {
    case THREE_LETTERS('M', 'o', 'n'): return 1;
    case THREE_LETTERS('T', 'u', 'e'): return 2;
    case THREE_LETTERS('W', 'e', 'd'): return 3;
    case THREE_LETTERS('T', 'h', 'u'): return 4;
    case THREE_LETTERS('F', 'r', 'i'): return 5;
    case THREE_LETTERS('S', 'a', 't'): return 6;
    case THREE_LETTERS('S', 'u', 'n'): return 7;
    default: return 0;
    }
    /* clang-format on */
}

#endif
