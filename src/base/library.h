/* Optional libraries are loaded when first needed, so that an ordinary search never pays for them.
 * A build with --disable-dlopen links them instead, and its callers are written the same way.
 *
 *     struct zlib { LIBRARY_POINTER(inflate); } zlib;
 *     const struct library_function functions[] = {LIBRARY_FUNCTION(&zlib, inflate)};
 *     if (library_load(ZLIB_SONAME, functions, COUNT_OF(functions), failure))
 *         zlib.inflate(...);
 */
#ifndef KMPGREP_BASE_LIBRARY_H
#define KMPGREP_BASE_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>

struct library_function {
    const char *name;
    void *pointer;        /* the address of the function pointer to set */
    void (*linked)(void); /* the function itself, if its library is linked */
};

/* `function` may be a macro for the real symbol, as in PCRE2. */
#define LIBRARY_POINTER(function)                                                                  \
    __typeof__ (&(function))(function) /* NOLINT(bugprone-macro-parentheses) */
#define LIBRARY_QUOTE(symbol) #symbol
#ifdef LIBRARIES_ARE_LINKED
#define LIBRARY_IF_LINKED(function) ((void (*)(void))(function))
#else
#define LIBRARY_IF_LINKED(function) NULL
#endif
#define LIBRARY_FUNCTION(table, function)                                                          \
    ((struct library_function){LIBRARY_QUOTE(function), &(table)->function,                        \
                               LIBRARY_IF_LINKED(function)})

enum { LIBRARY_FAILURE_MAX = 160 };

/* Sets every pointer, or returns false with a cause in `failure` that names the library. Safe from
 * any thread. A library stays loaded, so calls after the first are cheap and nothing needs
 * releasing. */
bool library_load(const char *soname, const struct library_function *functions, size_t count,
                  char failure[LIBRARY_FAILURE_MAX]);

#endif
