#include "search/file.h"

#include "base/clock.h"
#include "base/thread.h"
#include "output/json.h"
#include "search/pieces.h"

#include <errno.h>
#include <unistd.h>

/* Each thread has a mapping of its own, and each change of one interrupts all the others. */
enum { MOST_MAPPING_THREADS = 4 };

struct file {
    struct subject subject;
    struct pass pass;
    const struct walk_entry *entry;
    struct tally tally;
    const char *hint;
};

static void complain(struct file *file, const char *cause)
{
    file->tally.had_trouble = true;
    if (!file->pass.plan->settings->silence_file_errors)
        run_diagnose(file->subject.run, file->pass.job, file->subject.name, cause);
}

static void remark(const struct file *file, const char *remark)
{
    run_diagnose(file->subject.run, file->pass.job, file->subject.name, remark);
}

static bool is_also_the_output(const struct file *file)
{
    const struct stat *input = &file->subject.input.status;
    const struct stat *output = &file->subject.run->output_status;
    return run_could_read_its_output(file->subject.run) && input->st_dev == output->st_dev &&
           input->st_ino == output->st_ino;
}

static void read_head(struct file *file)
{
    struct input *input = &file->subject.input;
    struct reader *reader = file->pass.reader;
    const struct plan *plan = file->pass.plan;
    if (reader_open(reader, input, &plan->decoding)) {
        struct decode_settings decoding = plan->decoding;
        decoding.use_thread = run_threads(file->subject.run) > 1;
        reader_decode(reader, &decoding);
    }

    /* The head may be gone by the time that the hint is wanted. */
    const struct span head = reader_head(reader);
    const bool is_named = file->entry->is_operand && file->entry->kind != WALK_STANDARD_INPUT;
    if (plan->wants_hint && is_named && !(input->decoded && decode_is_transcoding(input->decoded)))
        file->hint = decode_hint(head, plan->pattern_is_non_ascii);
    reader_judge_head(reader);
    file->subject.is_binary = reader->is_binary;
}

static bool is_better_mapped(const struct file *file)
{
    const struct input *input = &file->subject.input;
    const enum map_files wish = file->pass.plan->settings->map_files;
    if (!input->is_seekable || file->subject.is_binary || wish == MAP_NEVER)
        return false;
    if (wish == MAP_ALWAYS)
        return true;
    if (input->size < MAPPING_LEAST_CHEAP)
        return false;

    /* Numbered pieces are so short that each thread would map all of the file. */
    const size_t most_threads = file->pass.plan->numbers_lines ? 1 : MOST_MAPPING_THREADS;
    return min_size(run_threads(file->subject.run), thread_usable_cpus()) <= most_threads &&
           mapping_is_cheap(input->bytes.descriptor, input->base + input->size);
}

static void search_text(struct file *file)
{
    struct pass *pass = &file->pass;
    const struct search_settings *settings = pass->plan->settings;
    struct stretch stretch = {
        .start = settings->range_start,
        .end = settings->range_end,
        .cut = settings->match.has_lines ? CUT_AT_LINES : CUT_AT_MATCHES,
        .is_opened = true,
    };
    if (pass->plan->numbers_lines && file->subject.input.is_seekable && stretch.start > 0 &&
        stretch_can_jump(pass->plan))
        pass->printer.lines_before = stretch_lines_before(pass, stretch.start);
    if (file->subject.input.is_seekable && pass->reader->failure)
        return;
    file->subject.input.is_mapped = is_better_mapped(file);
    if (pieces_search(pass, &stretch, &file->tally))
        stretch_search(pass, stretch);
    tally_add(&file->tally, &pass->tally);
}

/* Standard input is left where a following command would want it, and its writer is not cut off.
 * A compressed file whose output is thrown away is still checked for damage. */
static void leave_input(struct file *file)
{
    struct pass *pass = &file->pass;
    const struct search_settings *settings = pass->plan->settings;
    const struct input *input = &file->subject.input;
    const bool is_standard = file->entry->kind == WALK_STANDARD_INPUT;
    const bool is_at_limit = file->tally.selected >= settings->max_count;
    if (settings->report >= REPORT_FILES_WITH_MATCH || pass->reader->failure ||
        plan_has_range(pass->plan))
        return;

    if (input->is_seekable && is_standard) {
        const uint64_t end = max_u64(input->size, pass->reader->window.end);
        if (!input_leave_at(input, is_at_limit ? pass->resume : end))
            complain(file, strerror(errno));
    } else if (!is_at_limit &&
               (is_standard || (input->decoded && pass->plan->report == REPORT_NOTHING))) {
        while (pass_advance(pass, pass->reader->window.end))
            continue;
    }
}

static void print_verdict(struct file *file, uint64_t started)
{
    const struct tally *tally = &file->tally;
    const struct printer *printer = &file->pass.printer;
    const struct plan *plan = file->pass.plan;
    if (plan->report == REPORT_MATCH_COUNT && !plan->settings->total)
        printer_count(printer, tally->matches);
    else if (plan->report == REPORT_LINE_COUNT && !plan->settings->total)
        printer_count(printer, tally->selected);
    else if (plan->report ==
             (tally->selected ? REPORT_FILES_WITH_MATCH : REPORT_FILES_WITHOUT_MATCH))
        printer_listed_name(printer);
    else if (file->subject.has_json_begun)
        json_end_file(printer,
                      &(struct json_statistics){clock_now() - started, 1, 1, tally->bytes,
                                                tally->printed, tally->selected, tally->matches});
}

static void choose_number_width(struct file *file)
{
    const struct stat *status = &file->subject.input.status;
    const uint64_t size = S_ISREG(status->st_mode) ? (uint64_t)status->st_size : INT64_MAX;
    file->subject.printer.number_width = file->pass.printer.number_width =
        printer_number_width(file->pass.printer.style, size);
}

static void search_input(struct file *file)
{
    struct pass *pass = &file->pass;
    const struct plan *plan = pass->plan;
    const uint64_t started = plan->report == REPORT_JSON ? clock_now() : 0;
    choose_number_width(file);
    read_head(file);
    if (!pass_is_skipped(pass))
        search_text(file);
    if (pass_is_skipped(pass))
        file->tally = (struct tally){0};
    leave_input(file);

    file->tally.files = 1;
    file->tally.files_selected = file->tally.selected > 0;
    if (pass->reader->failure)
        complain(file, pass->reader->failure);
    print_verdict(file, started);
    if (file->tally.hid_text && plan->settings->binary_files == BINARY_FILES_NOTICE)
        remark(file, "binary file matches");
    if (file->hint && file->tally.selected == 0 && !pass->reader->failure)
        remark(file, file->hint);
    input_close(&file->subject.input);
}

/* A pipe or device may keep us waiting, and standard input has only one position. So these are
 * opened and read in their turn, after all the output before them has left. */
static bool clear_the_way(const struct file *file)
{
    return run_flush(file->subject.run, file->pass.job);
}

static void search_descriptor(struct file *file, int descriptor)
{
    struct input *input = &file->subject.input;
    if (!input_open(input, descriptor, file->entry->kind == WALK_FILE)) {
        complain(file, strerror(errno));
        return;
    }
    if (is_also_the_output(file)) {
        complain(file, "input file is also the output");
        return;
    }
    if (!input->bytes.may_wait || clear_the_way(file))
        search_input(file);
}

static void open_and_search(struct file *file, struct closer *closer)
{
    if (file->entry->kind != WALK_FILE && !clear_the_way(file))
        return;
    if (file->entry->kind == WALK_STANDARD_INPUT) {
        search_descriptor(file, STDIN_FILENO);
        return;
    }
    const int descriptor = walk_open(file->entry, &file->pass.plan->settings->walk);
    if (descriptor < 0) {
        complain(file, strerror(errno));
        return;
    }
    search_descriptor(file, descriptor);
    closer_take(closer, descriptor);
}

static const char *name_of(const struct search_settings *settings, const struct walk_entry *entry)
{
    if (entry->kind != WALK_STANDARD_INPUT)
        return entry->path;
    if (settings->label)
        return settings->label;
    const bool is_ripgreps = settings->report == REPORT_JSON || settings->report == REPORT_VIMGREP;
    return is_ripgreps ? "<stdin>" : "(standard input)";
}

struct tally file_search(struct run *run, struct worker *worker, struct job *job,
                         const struct walk_entry *entry, struct closer *closer)
{
    const struct search_settings *settings = run->plan.settings;
    const char *name = name_of(settings, entry);
    const bool is_one_of_several = settings->walk.operand_count > 1 || !entry->is_operand;
    struct file file = {.subject = {.run = run, .name = name}, .entry = entry};
    file.subject.printer = (struct printer){
        .style = &settings->style,
        .name = span_of_string(name ? name : ""),
        .shows_name = settings->file_names == FILE_NAMES_IF_SEVERAL
                          ? is_one_of_several
                          : settings->file_names == FILE_NAMES_ALWAYS,
        .is_inverted = settings->invert && settings->patterns.count > 0, /* as in GNU grep */
    };
    file.pass = pass_make(&file.subject, worker, job);

    if (entry->kind == WALK_ERROR)
        complain(&file, strerror(entry->error));
    else if (entry->kind != WALK_LOOP)
        open_and_search(&file, closer);
    else if (!settings->silence_file_errors)
        remark(&file, "warning: recursive directory loop");
    return file.tally;
}
