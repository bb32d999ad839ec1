libkmpgrep_a_SOURCES += \
	src/hint/clue.c \
	src/hint/clue.h \
	src/hint/disguise.c \
	src/hint/foreign.c \
	src/hint/hint.c \
	src/hint/hint.h \
	src/hint/lookalike.c \
	src/hint/no_files.c \
	src/hint/regex.c \
	src/hint/wide.c
