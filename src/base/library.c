#include "base/library.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#ifdef LIBRARIES_ARE_LINKED

bool library_load(const char *soname, const struct library_function *functions, size_t count,
                  char failure[LIBRARY_FAILURE_MAX])
{
    (void)soname;
    failure[0] = '\0';
    for (size_t i = 0; i < count; i++)
        memcpy(functions[i].pointer, &functions[i].linked, sizeof functions[i].linked);
    return true;
}

#else

#include <dlfcn.h>

_Static_assert(sizeof(void *) == sizeof(void (*)(void)), "dlsym's result is a function's address");

/* The loader's own text, which may or may not start with the library's name. */
static const char *loader_error(const char *soname)
{
    const char *error = dlerror();
    const size_t length = strlen(soname);
    if (!error)
        return "unknown error";
    if (strncmp(error, soname, length) == 0 && strncmp(error + length, ": ", 2) == 0)
        return error + length + 2;
    return error;
}

bool library_load(const char *soname, const struct library_function *functions, size_t count,
                  char failure[LIBRARY_FAILURE_MAX])
{
    void *library = dlopen(soname, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        snprintf(failure, LIBRARY_FAILURE_MAX, "cannot load %s: %s", soname, loader_error(soname));
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(library, functions[i].name);
        if (!address) {
            snprintf(failure, LIBRARY_FAILURE_MAX, "%s has no %s", soname, functions[i].name);
            return false;
        }
        memcpy(functions[i].pointer, &address, sizeof address);
    }
    return true;
}

/* The linker records nothing about a library that dlopen will load. So each is declared in an ELF
 * note, from which packaging tools learn of it: https://systemd.io/ELF_DLOPEN_METADATA/ */
#ifdef __ELF__

enum { DLOPEN_NOTE_TYPE = 0x407C0C0A };

/* NOLINTBEGIN(bugprone-macro-parentheses): a name, and a string that fills an array */
#define NOTE(variable, json)                                                                       \
    __attribute__((used, section(".note.dlopen"), aligned(4))) static const struct {               \
        uint32_t owner_size, text_size, type;                                                      \
        char owner[sizeof "FDO"], text[sizeof(json)];                                              \
    } variable = {sizeof "FDO", sizeof(json), DLOPEN_NOTE_TYPE, "FDO", json}
/* NOLINTEND(bugprone-macro-parentheses) */

#define DECLARE(library, priority, feature, description)                                           \
    NOTE(library##_note, "[{\"soname\":[\"" library##_SONAME                                       \
         "\"],\"priority\":\"" priority "\",\"feature\":\"" feature                                \
         "\",\"description\":\"" description "\"}]")

#ifdef HAVE_ISAL
DECLARE(ISAL, "recommended", "fast-gzip", "Reads gzip faster than zlib does");
#endif
#ifdef HAVE_ZLIB
DECLARE(ZLIB, "recommended", "gzip", "Reads gzip");
#endif
#ifdef HAVE_ZSTD
DECLARE(ZSTD, "recommended", "zstd", "Reads zstd");
#endif
#ifdef HAVE_LZMA
DECLARE(LZMA, "recommended", "xz", "Reads xz, lzma and lzip");
#endif
#ifdef HAVE_LZ4
DECLARE(LZ4, "recommended", "lz4", "Reads lz4");
#endif
#ifdef HAVE_ARCHIVE
DECLARE(ARCHIVE, "recommended", "archives", "Enables --archives");
#endif
#ifdef HAVE_UTF8PROC
DECLARE(UTF8PROC, "recommended", "accents", "Enables --ignore-accents");
#endif
#ifdef HAVE_PCRE2
DECLARE(PCRE2, "suggested", "pcre2", "Enables --compare=pcre2");
#endif

#endif /* __ELF__ */
#endif /* LIBRARIES_ARE_LINKED */
