#include "compare/race.h"

#include "base/memory.h"
#include "base/terminal.h"
#include "compare/referee.h"
#include "compare/scoreboard.h"

#include <stdlib.h>
#include <unistd.h>

enum { INPUT_LIMIT = GIB };

static void show_turn(const struct roster *roster, size_t turn)
{
    static const char bar[] = "=======================";
    const size_t width = sizeof bar - 1;
    char line[TERMINAL_STATUS_MAX];
    snprintf(line, sizeof line, "[%-*.*s] %zu/%zu %s", (int)width,
             (int)(width * turn / roster->count), bar, turn + 1, roster->count,
             roster->engines[turn]->name);
    terminal_show_status(line);
}

static void run_trials(struct trial *trials, const struct roster *roster,
                       const struct course *course, bool progress)
{
    const struct digest_range everything = {0, course->corpus->end};
    const bool shows_turns = progress && isatty(STDERR_FILENO);
    if (shows_turns)
        terminal_tidy_on_signals(false);
    for (size_t i = 0; i < roster->count; i++) {
        if (shows_turns)
            show_turn(roster, i);
        trial_run(&trials[i], roster->engines[i], course, everything);
    }
    terminal_erase_status();
}

static enum exit_status judge(struct trial *trials, size_t count, const struct course *course)
{
    const struct trial *majority = referee_judge(trials, count, course);
    bool trouble = course->corpus->incomplete;
    for (size_t i = 0; i < count; i++) {
        if (trials[i].status == TRIAL_FAILED)
            diag_report(trials[i].engine->name, "%s", trials[i].reason);
        trouble |= trials[i].status == TRIAL_FAILED || trials[i].status == TRIAL_DISAGREES;
    }
    if (!majority)
        diag_report(NULL, "no engine finished the search");
    if (!majority || trouble)
        return EXIT_TROUBLE;
    return majority->matches ? EXIT_SELECTED : EXIT_NOTHING_SELECTED;
}

static enum exit_status race_on(const struct corpus *corpus,
                                const struct compare_settings *settings,
                                const struct roster *roster)
{
    const struct course course = {settings->patterns, corpus, settings->isa,
                                  settings->time_limit_ns};
    struct trial *trials = memory_allocate(roster->count, sizeof *trials);
    run_trials(trials, roster, &course, settings->progress);
    const enum exit_status status = judge(trials, roster->count, &course);
    if (settings->json)
        scoreboard_print_json(trials, roster->count, &course);
    else
        scoreboard_print_table(trials, roster->count, &course, settings->colour);
    free(trials);
    return status;
}

static bool within_limit(const char *excess)
{
    if (excess)
        diag_report(excess, "the input of --compare exceeds the limit of 1G");
    return !excess;
}

enum exit_status race_run(const struct compare_settings *settings, const struct roster *roster)
{
    if (!within_limit(corpus_find_excess(settings, INPUT_LIMIT)))
        return EXIT_TROUBLE;
    struct corpus corpus = corpus_load(settings, INPUT_LIMIT);
    const bool usable = within_limit(corpus.cut_short) && !corpus_is_lost(&corpus);
    const enum exit_status status = usable ? race_on(&corpus, settings, roster) : EXIT_TROUBLE;
    corpus_free(&corpus);
    return status;
}
