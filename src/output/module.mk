libkmpgrep_a_SOURCES += \
	src/output/counts.c \
	src/output/formatter.h \
	src/output/hyperlink.c \
	src/output/hyperlink.h \
	src/output/json.c \
	src/output/lines.c \
	src/output/matches.c \
	src/output/pattern_tally.c \
	src/output/pattern_tally.h \
	src/output/printer.c \
	src/output/printer.h \
	src/output/progress.c \
	src/output/progress.h \
	src/output/relative_numbers.c \
	src/output/relative_numbers.h \
	src/output/report.c \
	src/output/report.h \
	src/output/stdout_writer.c \
	src/output/stdout_writer.h \
	src/output/style.h \
	src/output/tally.h \
	src/output/truncate.c \
	src/output/truncate.h
