#include "search/run.h"

#include "base/thread.h"

/* Beyond this many, reading from memory is the limit, and each thread still costs its buffers. */
enum { USUAL_MOST_THREADS = 16 };

void tally_add(struct tally *sum, const struct tally *part)
{
    sum->files += part->files;
    sum->files_selected += part->files_selected;
    sum->bytes += part->bytes;
    sum->selected += part->selected;
    sum->matches += part->matches;
    sum->printed += part->printed;
    sum->hid_text |= part->hid_text;
    sum->had_trouble |= part->had_trouble;
}

size_t run_threads(struct run *run)
{
    if (run->threads == 0)
        run->threads = min_size(thread_usable_cpus(), USUAL_MOST_THREADS);
    return run->threads;
}

bool run_could_read_its_output(const struct run *run)
{
    const struct plan *plan = &run->plan;
    return plan->formatter && plan->report != REPORT_COUNT_EACH && plan->max_count > 1 &&
           S_ISREG(run->output_status.st_mode);
}

bool run_deliver(struct run *run, struct span output)
{
    if (!run->pattern_counts) {
        outlet_write(&run->outlet, output);
        return !run->outlet.error;
    }
    for (uint32_t pattern = 0; output.length > 0; output = span_after(output, sizeof pattern)) {
        memcpy(&pattern, output.bytes, sizeof pattern);
        run->pattern_counts[pattern]++;
    }
    return true;
}

bool run_flush(struct run *run, struct job *job)
{
    if (!job_flush(job))
        return false;
    outlet_flush(&run->outlet);
    return !run->outlet.error;
}

void run_diagnose(struct run *run, struct job *job, const char *name, const char *message)
{
    if (job_flush(job))
        outlet_diagnose(&run->outlet, name, message);
}
