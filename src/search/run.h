/* What all the jobs of one search share. */
#ifndef KMPGREP_SEARCH_RUN_H
#define KMPGREP_SEARCH_RUN_H

#include "jobs/scheduler.h"
#include "output/progress.h"
#include "search/worker.h"

struct tally {
    uint64_t files;
    uint64_t files_selected;
    uint64_t bytes;
    uint64_t selected; /* lines, or matches where lines are not told apart */
    uint64_t matches;
    uint64_t printed; /* bytes */
    bool hid_text;
    bool had_trouble;
};

void tally_add(struct tally *sum, const struct tally *part);

struct run {
    struct plan plan;
    struct stat output_status;
    bool has_several_files;
    size_t threads; /* 0 until it is needed */
    bool shows_progress;
    struct progress progress;

    /* Changed only by the job that has the turn. */
    struct outlet outlet;
    atomic_bool has_group; /* so the next group of context needs a separator */
    uint64_t *pattern_counts;
    size_t threads_used;
};

/* The first call comes before there is a second thread. */
size_t run_threads(struct run *run);

/* Whether printing from the file that is standard output could go on for ever. */
bool run_could_read_its_output(const struct run *run);

/* Takes a job's output. False once writing has failed. */
bool run_deliver(struct run *run, struct span output);

/* Takes the job's turn, and writes out all output so far. False if the search is to stop. */
bool run_flush(struct run *run, struct job *job);

/* Reports on standard error, in the job's turn. */
void run_diagnose(struct run *run, struct job *job, const char *name, const char *message);

/* A file that is being searched, and that its pieces share. */
struct subject {
    struct run *run;
    const char *name;
    struct input input;
    bool is_binary;
    struct printer printer; /* with no sink or text yet */
    atomic_bool has_json_begun;
};

#endif
