#include "cli/resolve.h"

#include "cli/colours.h"
#include "cli/lists.h"

#include <stdlib.h>

static enum report choose_report(const struct request *request)
{
    if (request->given[OPTION_QUIET])
        return REPORT_NOTHING;
    if (request->given[OPTION_FILES_WITH_MATCHES])
        return REPORT_FILES_WITH_MATCH;
    if (request->given[OPTION_FILES_WITHOUT_MATCH])
        return REPORT_FILES_WITHOUT_MATCH;
    return request_plain_report(request);
}

static void resolve_report(const struct request *request, struct search_settings *settings)
{
    const bool *given = request->given;
    settings->report = choose_report(request);
    if (settings->report != request_plain_report(request))
        return;

    settings->choice = given[OPTION_OVERLAP] ? MATCH_OVERLAPPING : MATCH_LEFTMOST_LONGEST;
    settings->total = given[OPTION_TOTAL];
    settings->window = request->window;
    if (settings->report == REPORT_MATCH_COUNT || settings->report == REPORT_LINE_COUNT)
        return;

    settings->has_context =
        given[OPTION_CONTEXT] || given[OPTION_BEFORE_CONTEXT] || given[OPTION_AFTER_CONTEXT];
    settings->before_context =
        given[OPTION_BEFORE_CONTEXT] ? request->before_context : request->context;
    settings->after_context =
        given[OPTION_AFTER_CONTEXT] ? request->after_context : request->context;
}

static void resolve_selection(const struct request *request, struct search_settings *settings)
{
    const bool *given = request->given;
    settings->match = (struct match_settings){
        .isa = request->isa,
        .ignore_case = given[OPTION_IGNORE_CASE],
        .has_lines = !given[OPTION_HEX],
        .terminator = given[OPTION_NULL_DATA] ? '\0' : '\n',
        .optional_cr = !request_is_raw(request) && !given[OPTION_HEX] && !given[OPTION_NULL_DATA],
    };
    if (given[OPTION_LINE_REGEXP])
        settings->match.bounds = MATCH_WHOLE_LINES;
    else if (given[OPTION_WORD_REGEXP])
        settings->match.bounds = MATCH_WHOLE_WORDS;

    settings->invert = given[OPTION_INVERT_MATCH];
    settings->max_count = request->max_count;
    settings->range_start = request->range_start;
    settings->range_end = request->range_end;
}

static void resolve_input(const struct request *request, struct search_settings *settings)
{
    const bool *given = request->given;
    settings->walk = (struct walk_settings){
        .operands = request->files,
        .operand_count = request->file_count,
        .directories = request->directories,
        .devices = request->devices,
        .follow_links = given[OPTION_DEREFERENCE_RECURSIVE],
    };

    const bool decode = !request_is_raw(request) && !given[OPTION_HEX];
    settings->decode = (struct decode_settings){
        .decompress = decode, .honour_marks = decode, .encoding = request->value[OPTION_ENCODING]};
    settings->encoding_hints =
        decode && !given[OPTION_ENCODING] && !given[OPTION_NO_MESSAGES] && !given[OPTION_QUIET];
    settings->binary_files = given[OPTION_HEX] ? BINARY_FILES_AS_TEXT : request->binary_files;

    settings->max_line_size = request->max_line_size;
    settings->threads = (size_t)request->threads;
    settings->block_size = (size_t)request->block_size;
    if (given[OPTION_MMAP] || given[OPTION_NO_MMAP])
        settings->map_files = given[OPTION_MMAP] ? MAP_ALWAYS : MAP_NEVER;
}

static void resolve_output(const struct request *request, struct search_settings *settings)
{
    const bool *given = request->given;
    const bool columns = given[OPTION_COLUMN] || given[OPTION_VIMGREP];
    settings->style = (struct output_style){
        .line_numbers = given[OPTION_LINE_NUMBER] || columns,
        .byte_offsets = given[OPTION_BYTE_OFFSET],
        .columns = columns,
        .initial_tab = given[OPTION_INITIAL_TAB],
        .null_after_name = given[OPTION_NULL],
        .group_separator = given[OPTION_NO_GROUP_SEPARATOR] ? NULL : "--",
        .colour = colours_are_wanted(request),
    };
    if (given[OPTION_GROUP_SEPARATOR])
        settings->style.group_separator = request->value[OPTION_GROUP_SEPARATOR];

    if (given[OPTION_NO_FILENAME])
        settings->file_names = FILE_NAMES_NEVER;
    else if (given[OPTION_WITH_FILENAME] || given[OPTION_VIMGREP])
        settings->file_names = FILE_NAMES_ALWAYS;
    settings->label = request->value[OPTION_LABEL];
    settings->line_buffered = given[OPTION_LINE_BUFFERED];
    settings->silence_file_errors = given[OPTION_NO_MESSAGES];
    settings->stats = given[OPTION_STATS];
}

static enum progress_when choose_progress(const struct request *request)
{
    static const enum progress_when asked[] = {[WHEN_NEVER] = PROGRESS_NEVER,
                                               [WHEN_AUTO] = PROGRESS_AUTO,
                                               [WHEN_ALWAYS] = PROGRESS_ALWAYS};
    const bool *given = request->given;
    if (given[OPTION_PROGRESS])
        return asked[request->progress];
    return given[OPTION_FIXED_STRINGS] || given[OPTION_QUIET] ? PROGRESS_NEVER : PROGRESS_AUTO;
}

/* Loading a locale takes longer than searching a small file, so it waits for a need. */
static void resolve_charset(const struct request *request, struct search_settings *settings)
{
    if (!settings->match.has_lines)
        return;
    const bool as_grep = request->given[OPTION_FIXED_STRINGS];
    const bool prints_text = settings->report == REPORT_LINES ||
                             settings->report == REPORT_MATCHES ||
                             settings->report == REPORT_VIMGREP;
    const bool withholds = as_grep && prints_text && settings->binary_files != BINARY_FILES_AS_TEXT;
    const bool needs_locale = withholds || settings->window > 0 || settings->match.ignore_case ||
                              settings->match.bounds == MATCH_WHOLE_WORDS;

    /* What --encoding gives is UTF-8, whatever the locale. */
    const bool assume_utf8 =
        settings->decode.encoding || (!as_grep && !charset_is_named_by_environment());
    struct charset *charset = &settings->match.charset;
    if (needs_locale)
        *charset = assume_utf8 ? charset_utf8() : charset_from_environment();
    else
        charset->utf8 = assume_utf8 || charset_is_named_utf8();
    settings->withhold_invalid_utf8 = withholds && charset->utf8;
}

bool resolve_request(const struct request *request, struct resolved *resolved,
                     struct complaint *complaint)
{
    *resolved = (struct resolved){0};
    struct search_settings *search = &resolved->search;
    resolve_selection(request, search);
    resolve_report(request, search);
    resolve_input(request, search);
    resolve_output(request, search);
    resolve_charset(request, search);
    search->progress = choose_progress(request);
    resolved->palette_text = colours_load(&search->style, request->given[OPTION_FIXED_STRINGS]);

    resolved->compare = (struct compare_settings){
        .patterns = &search->patterns,
        .files = request->files,
        .file_count = request->file_count,
        .engines = request->value[OPTION_COMPARE],
        .time_limit_ns = request->time_limit_ns,
        .isa = request->isa,
        .raw = !search->decode.decompress,
        .json = request->given[OPTION_JSON],
        .colour = search->style.colour,
        .progress = search->progress != PROGRESS_NEVER,
    };
    return lists_load(request, search, complaint);
}

void resolve_free(struct resolved *resolved)
{
    lists_free(&resolved->search);
    charset_free(&resolved->search.match.charset);
    free(resolved->palette_text);
}
