#include "cli/request.h"

#include "base/clock.h"
#include "base/memory.h"
#include "cli/values.h"
#include "compare/compare.h"

#include <stdlib.h>

static bool apply_choice(struct request *request, struct argument argument,
                         struct complaint *complaint)
{
    unsigned place = 0;
    if (!value_choice(argument, &place, complaint))
        return false;
    if (argument.id == OPTION_BINARY_FILES)
        request->binary_files = (enum binary_files)place;
    else if (argument.id == OPTION_DIRECTORIES)
        request->directories = (enum walk_directories)place;
    else
        request->devices = place == DEVICES_SKIP ? WALK_SKIP_DEVICES : WALK_READ_DEVICES;
    return true;
}

static bool apply_value(struct request *request, struct argument argument,
                        struct complaint *complaint)
{
    switch (argument.id) {
    case OPTION_REGEXP:
    case OPTION_FILE:
    case OPTION_AND:
    case OPTION_NOT:
    case OPTION_INCLUDE:
    case OPTION_EXCLUDE:
    case OPTION_EXCLUDE_FROM:
    case OPTION_EXCLUDE_DIR:
        request->listed[request->listed_count++] = argument;
        return true;
    case OPTION_BINARY_FILES:
    case OPTION_DIRECTORIES:
    case OPTION_DEVICES:
        return apply_choice(request, argument, complaint);
    case OPTION_CONTEXT:
        return value_lines(argument, &request->context, complaint);
    case OPTION_BEFORE_CONTEXT:
        return value_lines(argument, &request->before_context, complaint);
    case OPTION_AFTER_CONTEXT:
        return value_lines(argument, &request->after_context, complaint);
    case OPTION_MAX_COUNT:
        return value_limit(argument, &request->max_count, complaint);
    case OPTION_RANGE:
        return value_range(argument, &request->range_start, &request->range_end, complaint);
    case OPTION_WINDOW:
        return value_size(argument, 0, GIB, &request->window, complaint);
    case OPTION_THREADS:
        return value_size(argument, 1, SEARCH_MAX_THREADS, &request->threads, complaint);
    case OPTION_BLOCK_SIZE:
        return value_size(argument, 1, SEARCH_MAX_BLOCK_SIZE, &request->block_size, complaint);
    case OPTION_MAX_LINE_SIZE:
        return value_size(argument, 1, UINT64_MAX, &request->max_line_size, complaint);
    case OPTION_TIME_LIMIT:
        return value_duration(argument, &request->time_limit_ns, complaint);
    case OPTION_SIMD:
        return value_isa(argument, &request->isa, complaint);
    case OPTION_COLOR:
        request->colour = WHEN_AUTO;
        return value_when(argument, &request->colour, complaint);
    case OPTION_PROGRESS:
        request->progress = WHEN_ALWAYS;
        return value_when(argument, &request->progress, complaint);
    default:
        request->value[argument.id] = argument.value;
        return true;
    }
}

static bool apply(struct request *request, struct argument argument, struct complaint *complaint)
{
    const struct option_spec *spec = option_spec(argument.id);
    request->given[spec->cancels] = false;
    request->given[argument.id] = true;

    /* These share a setting with an option that takes a value, and the last one given wins. */
    if (argument.id == OPTION_TEXT)
        request->binary_files = BINARY_FILES_AS_TEXT;
    if (argument.id == OPTION_SKIP_BINARY)
        request->binary_files = BINARY_FILES_SKIP;
    if (argument.id == OPTION_RECURSIVE || argument.id == OPTION_DEREFERENCE_RECURSIVE)
        request->directories = WALK_RECURSE;

    return !spec->value || apply_value(request, argument, complaint);
}

static bool take_pattern_operand(struct request *request, struct complaint *complaint)
{
    const bool *given = request->given;
    if (given[OPTION_REGEXP] || given[OPTION_FILE] || given[OPTION_HELP] || given[OPTION_VERSION])
        return true;
    if (request->file_count == 0) {
        complaint->wants_usage = true;
        return complain(complaint, "no pattern was given");
    }
    request->listed[request->listed_count++] = (struct argument){OPTION_REGEXP, request->files[0]};
    request->file_count--;
    memmove(request->files, request->files + 1, request->file_count * sizeof *request->files);
    return true;
}

static bool is_fgrep(const char *program)
{
    const char *slash = strrchr(program, '/');
    return strcmp(slash ? slash + 1 : program, "fgrep") == 0;
}

bool request_parse(struct request *request, const char *const *words, bool posix_order,
                   struct complaint *complaint)
{
    size_t word_count = 0;
    while (words[word_count])
        word_count++;
    *request = (struct request){
        .listed = memory_allocate(word_count, sizeof *request->listed),
        .files = memory_allocate(word_count, sizeof *request->files),
        .max_count = SEARCH_UNLIMITED,
        .range_end = SEARCH_UNLIMITED,
        .max_line_size = GIB,
        .time_limit_ns = (uint64_t)COMPARE_DEFAULT_TIME_LIMIT_SECONDS * NANOSECONDS_PER_SECOND,
        .isa = isa_best(),
    };
    if (word_count > 0)
        request->given[OPTION_FIXED_STRINGS] = is_fgrep(*words++);

    struct scanner scanner = {.words = words, .operand_ends_options = posix_order};
    struct argument argument = {0};
    while (scanner_next(&scanner, &argument, complaint)) {
        if (argument.id == OPTION_END)
            return take_pattern_operand(request, complaint);
        if (argument.id == OPTION_NONE)
            request->files[request->file_count++] = argument.value;
        else if (!apply(request, argument, complaint))
            return false;
    }
    complaint->wants_usage = true;
    return false;
}

void request_free(struct request *request)
{
    free(request->listed);
    free(request->files);
}

enum report request_plain_report(const struct request *request)
{
    const bool *given = request->given;
    if (given[OPTION_COUNT_EACH])
        return REPORT_COUNT_EACH;
    if (given[OPTION_COUNT_LINES])
        return REPORT_LINE_COUNT;
    if (given[OPTION_COUNT])
        return given[OPTION_FIXED_STRINGS] && !given[OPTION_HEX] ? REPORT_LINE_COUNT
                                                                 : REPORT_MATCH_COUNT;
    if (given[OPTION_OFFSETS])
        return REPORT_OFFSETS;
    if (given[OPTION_HEX])
        return REPORT_HEX;
    if (given[OPTION_JSON])
        return REPORT_JSON;
    if (given[OPTION_VIMGREP])
        return REPORT_VIMGREP;
    return given[OPTION_ONLY_MATCHING] || given[OPTION_WINDOW] ? REPORT_MATCHES : REPORT_LINES;
}
