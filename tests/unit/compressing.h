/* Makes compressed input with each format's own tool. */
#ifndef KMPGREP_TESTS_COMPRESSING_H
#define KMPGREP_TESTS_COMPRESSING_H

#include "check.h"
#include "decoding.h"

#include <unistd.h>

#define LITERAL(text) ((struct span){(const uint8_t *)(text), sizeof(text) - 1})

static inline size_t test_percent(void)
{
    const char *percent = getenv("TEST_PERCENT");
    return percent ? strtoul(percent, NULL, 10) : 100;
}

static inline bool is_built(const char *format)
{
    struct decode_library libraries[DECODE_LIBRARIES];
    decode_try_libraries(libraries);
    for (size_t i = 0; i < DECODE_LIBRARIES; i++) {
        if (strcmp(libraries[i].format, format) == 0)
            return libraries[i].library != NULL;
    }
    return false;
}

/* Appends what the tool prints to `file`. The tool gets a named file, so that gzip's header holds a
 * name. */
static inline bool compress(const char *tool, struct span text, struct bytes *file)
{
    char path[] = "/tmp/kmpgrep-test-XXXXXX";
    const int descriptor = mkstemp(path);
    if (descriptor < 0 || write(descriptor, text.bytes, text.length) != (ssize_t)text.length)
        abort();
    close(descriptor);

    char command[100];
    snprintf(command, sizeof command, "%s %s 2>/dev/null", tool, path);
    FILE *output = popen(command, "r");
    if (!output)
        abort();
    bytes_append(file, "", 0); /* so that even no output has an address */
    uint8_t buffer[64 * KIB];
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, output)) > 0;)
        bytes_append(file, buffer, length);
    const bool succeeded = pclose(output) == 0;
    unlink(path);
    return succeeded;
}

static inline struct bytes random_log(struct check *check, size_t length)
{
    struct bytes log = {malloc(length + 64), 0};
    while (log.length < length)
        log.length += (size_t)snprintf((char *)log.data + log.length, 64,
                                       "request %zu was served in %zu ms\n",
                                       check_below(check, 1000), check_below(check, 10));
    log.length = length;
    return log;
}

#endif
