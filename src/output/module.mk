libkmpgrep_a_SOURCES += \
	src/output/formatter.h \
	src/output/json.c \
	src/output/json.h \
	src/output/lines.c \
	src/output/matches.c \
	src/output/outlet.c \
	src/output/outlet.h \
	src/output/printer.c \
	src/output/printer.h \
	src/output/progress.c \
	src/output/progress.h \
	src/output/style.h
