/* What the C tests share: results in the Test Anything Protocol, and seeded random numbers.
 *
 *     static void finds_the_needle(struct check *check)
 *     {
 *         const size_t at = 1 + check_below(check, 100);
 *         CHECK_EQUAL(check, find_needle_put_at(at), at);
 *     }
 *
 *     int main(void)
 *     {
 *         struct check check = check_begin();
 *         CHECK_RUN(&check, finds_the_needle);
 *         return check_end(&check);
 *     }
 *
 * Each test starts from the same seed, which TEST_SEED in the environment can change. */
#ifndef KMPGREP_TESTS_CHECK_H
#define KMPGREP_TESTS_CHECK_H

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

struct check {
    uint64_t seed;
    unsigned tests;
    unsigned failed_tests;

    /* Of the test that is running. */
    uint64_t random_state;
    uint64_t assertions;
    uint64_t failures;
    const char *skip_reason;
};

/* Each gives whether it held, so that a loop can stop at its first failure. */
#define CHECK(check, condition) CHECK_THAT(check, condition, "%s", #condition)
#define CHECK_THAT(check, condition, ...)                                                          \
    check_that(check, condition, __FILE__, __LINE__, __VA_ARGS__)
#define CHECK_EQUAL(check, got, want)                                                              \
    check_equal(check, (uint64_t)(got), (uint64_t)(want), __FILE__, __LINE__, #got)

#define CHECK_RUN(check, test) check_run(check, test, #test)

enum { CHECK_FAILURES_SHOWN = 10 };

__attribute__((format(printf, 5, 6))) static inline bool
check_that(struct check *check, bool holds, const char *file, int line, const char *format, ...)
{
    check->assertions++;
    if (holds || check->failures++ >= CHECK_FAILURES_SHOWN)
        return holds;

    va_list arguments;
    va_start(arguments, format);
    printf("# %s:%d: ", file, line);
    vprintf(format, arguments);
    printf(" (TEST_SEED=%" PRIu64 ")\n", check->seed);
    va_end(arguments);
    return false;
}

static inline bool check_equal(struct check *check, uint64_t got, uint64_t want, const char *file,
                               int line, const char *what)
{
    return check_that(check, got == want, file, line, "%s is %" PRIu64 ", not %" PRIu64, what, got,
                      want);
}

/* Marks the running test as one that this machine or build cannot run. */
static inline void check_skip(struct check *check, const char *reason)
{
    check->skip_reason = reason;
}

/* SplitMix64. */
static inline uint64_t check_random(struct check *check)
{
    uint64_t bits = check->random_state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/* From 0 to `bound` - 1. */
static inline size_t check_below(struct check *check, size_t bound)
{
    return bound > 0 ? (size_t)(check_random(check) % bound) : 0;
}

/* From `least` to `most`, both included. */
static inline size_t check_between(struct check *check, size_t least, size_t most)
{
    return least + check_below(check, most - least + 1);
}

static inline struct check check_begin(void)
{
    const char *seed = getenv("TEST_SEED");
    setvbuf(stdout, NULL, _IOLBF, 0); /* so that a crash shows how far the tests got */
    return (struct check){.seed = seed ? strtoull(seed, NULL, 0) : 1};
}

/* A test that asserts nothing fails. */
static inline void check_run(struct check *check, void (*test)(struct check *), const char *name)
{
    check->random_state = check->seed;
    check->assertions = check->failures = 0;
    check->skip_reason = NULL;
    test(check);

    const bool passed = check->failures == 0 && (check->assertions > 0 || check->skip_reason);
    check->failed_tests += !passed;
    printf("%s %u - %s", passed ? "ok" : "not ok", ++check->tests, name);
    if (passed && check->skip_reason)
        printf(" # SKIP %s", check->skip_reason);
    printf("\n");
}

/* Gives main's exit status. */
static inline int check_end(const struct check *check)
{
    printf("1..%u\n", check->tests);
    return check->failed_tests == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

#endif
