#include "input/archive/libarchive.h"

#include "base/common.h"

#include <pthread.h>
#include <stdio.h>

#ifdef HAVE_ARCHIVE

/* Set by the first thread that asks, and only read after that. */
static struct libarchive library;
static char load_failure[LIBRARY_FAILURE_MAX];
static bool is_loaded;

#define ROW(function) LIBRARY_FUNCTION(&library, function),

static void load(void)
{
    const struct library_function functions[] = {LIBARCHIVE_FUNCTIONS(ROW)};
    is_loaded = library_load(ARCHIVE_SONAME, functions, COUNT_OF(functions), load_failure);
}

const struct libarchive *libarchive_load(char failure[LIBRARY_FAILURE_MAX])
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (is_loaded)
        return &library;
    snprintf(failure, LIBRARY_FAILURE_MAX, "%s", load_failure);
    return NULL;
}

#else

const struct libarchive *libarchive_load(char failure[LIBRARY_FAILURE_MAX])
{
    snprintf(failure, LIBRARY_FAILURE_MAX, "this kmpgrep was built without libarchive");
    return NULL;
}

#endif
