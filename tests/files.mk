unit_tests = \
	tests/unit/abbreviations_test \
	tests/unit/bins_test \
	tests/unit/blocks_test \
	tests/unit/bytes_test \
	tests/unit/cgroup_test \
	tests/unit/decode_test \
	tests/unit/engines_test \
	tests/unit/escapes_test \
	tests/unit/iconv_test \
	tests/unit/input_buffer_test \
	tests/unit/kmp_table_test \
	tests/unit/loose_test \
	tests/unit/match_test \
	tests/unit/queue_test \
	tests/unit/relative_numbers_test \
	tests/unit/rewriting_test \
	tests/unit/scheduler_test \
	tests/unit/sorter_test \
	tests/unit/timestamp_test \
	tests/unit/transcode_test

bats_tests = \
	tests/archive-entries.bats \
	tests/archives.bats \
	tests/basics.bats \
	tests/binary-files.bats \
	tests/changing-files.bats \
	tests/cli.bats \
	tests/compare.bats \
	tests/completions.bats \
	tests/compression.bats \
	tests/context.bats \
	tests/counting.bats \
	tests/decoding.bats \
	tests/faults.bats \
	tests/filters.bats \
	tests/git-versions.bats \
	tests/grep-corners.bats \
	tests/hints.bats \
	tests/huge-files.bats \
	tests/ignore-files.bats \
	tests/large-tree.bats \
	tests/layers.bats \
	tests/line-times.bats \
	tests/live-pipes.bats \
	tests/logs.bats \
	tests/long-lines.bats \
	tests/loose.bats \
	tests/manual.bats \
	tests/nested-patterns.bats \
	tests/odd-files.bats \
	tests/patterns.bats \
	tests/pieces.bats \
	tests/presentation.bats \
	tests/project.bats \
	tests/regex.bats \
	tests/ripgrep.bats \
	tests/route.bats \
	tests/sandbox.bats \
	tests/stopping.bats \
	tests/terminal.bats \
	tests/timeline.bats \
	tests/tree.bats \
	tests/write-errors.bats

seeded_tests = \
	tests/differential.py \
	tests/known_times.py \
	tests/model.py \
	tests/model_logs.py \
	tests/model_loose.py \
	tests/model_patterns.py \
	tests/repositories.py \
	tests/routes.py \
	tests/timeline.py \
	tests/timestamps.py

fuzzers = \
	tests/fuzz/archive_fuzzer.c \
	tests/fuzz/blocks_fuzzer.c \
	tests/fuzz/colours_fuzzer.c \
	tests/fuzz/decode_fuzzer.c \
	tests/fuzz/escapes_fuzzer.c \
	tests/fuzz/git_config_fuzzer.c \
	tests/fuzz/git_index_fuzzer.c \
	tests/fuzz/hint_fuzzer.c \
	tests/fuzz/loose_fuzzer.c \
	tests/fuzz/match_fuzzer.c \
	tests/fuzz/options_fuzzer.c \
	tests/fuzz/patterns_fuzzer.c \
	tests/fuzz/regex_fuzzer.c \
	tests/fuzz/reftable_fuzzer.c \
	tests/fuzz/rewriting_fuzzer.c \
	tests/fuzz/rules_fuzzer.c \
	tests/fuzz/search_fuzzer.c \
	tests/fuzz/timestamp_fuzzer.c

test_support = \
	tests/bin \
	tests/data \
	tests/differential_regex.py \
	tests/flip_archive_bits.py \
	tests/fuzz/repository.h \
	tests/fuzz/trial.h \
	tests/fuzz/run \
	tests/helpers.bash \
	tests/options.bash \
	tests/repository.bash \
	tests/screen.bash \
	tests/seeded.py \
	tests/unit/check.h \
	tests/unit/compressing.h \
	tests/unit/decoding.h \
	tests/unit/drawing.h \
	tests/unit/loose_trial.h \
	tests/unit/naive.h \
	tests/unit/rewriting.h \
	tests/unit/stamping.h \
	tests/unit/stripping.h
