# make check       every test; TESTS='tests/context.bats' for some
# make fuzz        each fuzzer for FUZZ_SECONDS; finds and corpora are kept in fuzz/
# make coverage    the lines that `make check` runs; the report is coverage/report/index.html

include tests/files.mk

check_PROGRAMS = $(unit_tests)
TESTS = $(bats_tests) $(seeded_tests) $(unit_tests)
EXTRA_DIST += $(bats_tests) $(seeded_tests) $(fuzzers) $(test_support)

# kmpgrep with its calls into libc routed through tests/faults/inject.c.
if LINKER_WRAPS
check_PROGRAMS += tests/faults/kmpgrep
tests_faults_kmpgrep_SOURCES = src/main.c tests/faults/inject.c
tests_faults_kmpgrep_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=posix_memalign \
	-Wl,--wrap=strdup,--wrap=strndup,--wrap=mmap,--wrap=mmap64,--wrap=pthread_create \
	-Wl,--wrap=read,--wrap=pread,--wrap=pread64,--wrap=write,--wrap=writev
endif

# Every test prints TAP.
KMPGREP = $(abs_builddir)/kmpgrep$(EXEEXT)
AM_TESTS_ENVIRONMENT = export KMPGREP='$(KMPGREP)' KMPGREP_BUILD='$(abs_builddir)' \
	PYTHONDONTWRITEBYTECODE=1 BATS_TEST_TIMEOUT=120;
TEST_EXTENSIONS = .bats .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
BATS_LOG_DRIVER = $(LOG_DRIVER)
BATS_LOG_COMPILER = bats --tap
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = python3

# Fuzzing and coverage need other compiler flags, so each builds a copy of the sources.
.PHONY: fuzz run-fuzzers coverage
FUZZ_SECONDS = 600
FUZZ_FLAGS = -max_total_time=$(FUZZ_SECONDS)
FUZZ_DIR = $(abs_builddir)/fuzz
fuzz_cflags = -g -O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

fuzz:
	$(MKDIR_P) fuzz
	$(MAKE) distdir distdir=fuzz/tree
	cd fuzz/tree && ./configure -q --disable-hardening CC=clang CFLAGS='$(fuzz_cflags)'
	cd fuzz/tree && $(MAKE) run-fuzzers FUZZ_DIR='$(FUZZ_DIR)' FUZZ_FLAGS='$(FUZZ_FLAGS)'

run-fuzzers: libkmpgrep.a
	@COMPILE='$(COMPILE) -Wno-missing-prototypes' LIBS='libkmpgrep.a $(LIBS)' \
	    FUZZ_DIR='$(FUZZ_DIR)' FUZZ_FLAGS='$(FUZZ_FLAGS)' \
	    $(srcdir)/tests/fuzz/run `for source in $(fuzzers); do echo $(srcdir)/$$source; done`

coverage:
	$(MAKE) distdir distdir=coverage
	cd coverage && ./configure -q CC=gcc CFLAGS='-g -Og --coverage -fprofile-update=atomic'
	cd coverage && $(MAKE) check KMPGREP_INSTRUMENTED=1
	cd coverage && $(MKDIR_P) report && gcovr --filter src/ --txt --html-details report/index.html

clean-local:
	rm -rf coverage fuzz/tree
