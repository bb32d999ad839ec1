#include "search/worker.h"

#include <stdlib.h>

struct worker *worker_new(const struct plan *plan)
{
    struct worker *worker = calloc(1, sizeof *worker);
    if (!worker)
        return NULL;
    struct reader_settings unmapped = plan->reading;
    unmapped.never_maps = true;
    reader_init(&worker->reader, &plan->reading);
    reader_init(&worker->line_reader, &unmapped);

    /* A thread that cannot have its memory now had better not start than fail halfway. */
    bool ready = reader_reserve(&worker->reader) &&
                 (plan->ignores_lines || selector_init(&worker->selector, plan));
    if (ready && (plan->ignores_lines || plan->lists_hits)) {
        worker->lister = match_stream_new(plan->clauses[0].matcher);
        ready = worker->lister != NULL;
    }
    if (ready)
        return worker;
    worker_free(worker);
    return NULL;
}

void worker_free(void *memory)
{
    struct worker *worker = memory;
    if (!worker)
        return;
    reader_free(&worker->reader);
    reader_free(&worker->line_reader);
    selector_free(&worker->selector);
    match_stream_free(worker->lister);
    free(worker);
}
