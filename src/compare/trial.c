#include "compare/trial.h"

#include "base/clock.h"
#include "compare/runner.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum {
    MIN_SEARCHES = 3,
    MAX_SAMPLES = 25,
    PREPARE_BUDGET_NS = NANOSECONDS_PER_SECOND / 100,
    SEARCH_BUDGET_NS = NANOSECONDS_PER_SECOND / 4,
    NANOSECONDS_PER_MICROSECOND = 1000,
};

struct samples {
    uint64_t ns[MAX_SAMPLES];
    uint64_t total_ns;
    atomic_size_t count; /* raised last, so that it is true whenever the process is ended */
};

/* Memory that the engine's process shares with ours. */
struct logbook {
    struct trial trial;
    struct samples preparations;
    struct samples warm_up;
    struct samples searches;
};

static void add_sample(struct samples *samples, uint64_t ns)
{
    samples->ns[samples->count] = ns;
    samples->total_ns += ns;
    samples->count++;
}

static bool wants_more(const struct samples *samples, size_t at_least, uint64_t budget_ns)
{
    return samples->count < at_least ||
           (samples->count < MAX_SAMPLES && samples->total_ns < budget_ns);
}

static int order_times(const void *left, const void *right)
{
    const uint64_t *a = left;
    const uint64_t *b = right;
    return (*a > *b) - (*a < *b);
}

static uint64_t median(struct samples *samples)
{
    const size_t count = samples->count;
    qsort(samples->ns, count, sizeof *samples->ns, order_times);
    return (samples->ns[(count - 1) / 2] + samples->ns[count / 2]) / 2;
}

/* In the engine's process */

static _Noreturn void give_up(struct trial *trial, enum trial_status status, const char *reason)
{
    snprintf(trial->reason, sizeof trial->reason, "%s", reason);
    trial->status = status;
    _exit(EXIT_SUCCESS);
}

/* SIGALRM ends the process, whatever was arranged for it by those who started us. */
static bool set_time_limit(uint64_t ns)
{
    ns = min_u64(ns, (uint64_t)INT32_MAX / 32 * NANOSECONDS_PER_SECOND);
    ns = max_u64(ns, NANOSECONDS_PER_MICROSECOND);
    const struct itimerval timer = {
        .it_value.tv_sec = (time_t)(ns / NANOSECONDS_PER_SECOND),
        .it_value.tv_usec =
            (suseconds_t)(ns % NANOSECONDS_PER_SECOND / NANOSECONDS_PER_MICROSECOND),
    };
    sigset_t only_alarm;
    sigemptyset(&only_alarm);
    sigaddset(&only_alarm, SIGALRM);
    return signal(SIGALRM, SIG_DFL) != SIG_ERR &&
           sigprocmask(SIG_UNBLOCK, &only_alarm, NULL) == 0 &&
           setitimer(ITIMER_REAL, &timer, NULL) == 0;
}

static void time_preparation(struct runner *runner, const struct course *course,
                             struct logbook *log)
{
    for (;;) {
        if (!runner_prepare(runner, log->trial.engine, course->patterns, course->isa))
            give_up(&log->trial, TRIAL_UNAVAILABLE, runner->arena.reason);
        log->trial.table_bytes = runner->table_bytes;
        add_sample(&log->preparations, runner->prepare_ns);
        if (!wants_more(&log->preparations, 1, PREPARE_BUDGET_NS))
            return;
        runner_free(runner);
    }
}

struct recorder {
    struct digest *digest;
    size_t text_position;
};

static void record(void *context, size_t start, uint32_t pattern)
{
    const struct recorder *recorder = context;
    digest_add(recorder->digest, recorder->text_position + start, pattern);
}

static void time_search(const struct runner *runner, const struct corpus *corpus,
                        struct logbook *log, bool is_warm_up)
{
    struct recorder recorder = {.digest = &log->trial.digest};
    struct engine_sink sink = {.observe = is_warm_up ? record : NULL, .context = &recorder};
    const uint64_t started = clock_now();
    for (size_t i = 0; i < corpus->text_count; i++) {
        const struct corpus_text text = corpus->texts[i];
        recorder.text_position = text.position;
        runner_search(runner, corpus->bytes + text.position, text.length, &sink);
    }
    const uint64_t elapsed = clock_now() - started;

    if (sink.failure)
        give_up(&log->trial, TRIAL_UNAVAILABLE, sink.failure);
    if (is_warm_up)
        log->trial.matches = sink.count;
    else if (sink.count != log->trial.matches)
        give_up(&log->trial, TRIAL_FAILED, "its count changed from one search to the next");
    add_sample(is_warm_up ? &log->warm_up : &log->searches, max_u64(elapsed, 1));
}

static _Noreturn void take_turn(const struct course *course, struct logbook *log)
{
#ifdef PR_SET_PDEATHSIG
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL); /* without it, an orphan runs until its time limit */
#endif
    const uint64_t deadline = saturating_add(clock_now(), course->time_limit_ns);
    if (!set_time_limit(course->time_limit_ns))
        give_up(&log->trial, TRIAL_FAILED, strerror(errno));

    struct runner runner;
    time_preparation(&runner, course, log);
    time_search(&runner, course->corpus, log, true);
    while (wants_more(&log->searches, MIN_SEARCHES, SEARCH_BUDGET_NS) &&
           clock_now() + log->warm_up.total_ns < deadline)
        time_search(&runner, course->corpus, log, false);
    _exit(EXIT_SUCCESS);
}

/* In our process */

static void fail(struct trial *trial, const char *what, const char *cause)
{
    trial->status = TRIAL_FAILED;
    snprintf(trial->reason, sizeof trial->reason, "%s: %s", what, cause);
}

/* A time limit that falls after the warm-up costs only repeats. */
static void read_logbook(struct trial *trial, struct logbook *log, int ending)
{
    *trial = log->trial;
    if (WIFSIGNALED(ending) && WTERMSIG(ending) != SIGALRM)
        fail(trial, "its process died", strsignal(WTERMSIG(ending)));
    else if (WIFEXITED(ending) && WEXITSTATUS(ending) != EXIT_SUCCESS)
        fail(trial, "its process died", "it exited with an error");
    else if (trial->status == TRIAL_OK && log->warm_up.count == 0)
        trial->status = TRIAL_TIMEOUT;

    if (trial->status == TRIAL_OK) {
        trial->repeats = log->searches.count;
        trial->prepare_ns = median(&log->preparations);
        trial->search_ns = median(trial->repeats ? &log->searches : &log->warm_up);
    }
}

static bool run_process(const struct course *course, struct logbook *log, int *ending)
{
    /* If SIGCHLD is ignored there is no status to wait for. */
    const pid_t child = signal(SIGCHLD, SIG_DFL) == SIG_ERR ? -1 : fork();
    if (child == 0)
        take_turn(course, log);
    if (child < 0)
        return false;
    while (waitpid(child, ending, 0) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

void trial_run(struct trial *trial, const struct engine *engine, const struct course *course,
               struct digest_range range)
{
    *trial = (struct trial){.engine = engine};
    digest_init(&trial->digest, range);
    struct logbook *log =
        mmap(NULL, sizeof *log, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (log == MAP_FAILED) {
        fail(trial, "cannot share memory with its process", strerror(errno));
        return;
    }
    log->trial = *trial;
    int ending = 0;
    if (run_process(course, log, &ending))
        read_logbook(trial, log, ending);
    else
        fail(trial, "cannot run its process", strerror(errno));
    munmap(log, sizeof *log);
}
