/* A library to preload, which makes every entry of a directory claim the type in LISTED_TYPE. */
#include <dirent.h>
#include <dlfcn.h>
#include <stdlib.h>

static struct dirent64 *falsify(const char *function, DIR *directory)
{
    struct dirent64 *(*real)(DIR *) = NULL;
    *(void **)&real = dlsym(RTLD_NEXT, function);
    struct dirent64 *entry = real(directory);
    const char *type = getenv("LISTED_TYPE");
    if (entry && type)
        entry->d_type = (unsigned char)atoi(type);
    return entry;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved
struct dirent64 *readdir64(DIR *directory)
{
    return falsify("readdir64", directory);
}

#if defined(__LP64__) && !defined(readdir64)
struct dirent *readdir(DIR *directory)
{
    return (struct dirent *)falsify("readdir", directory);
}
#endif
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
