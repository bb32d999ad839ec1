#include "base/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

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
