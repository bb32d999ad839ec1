libkmpgrep_a_SOURCES += \
	src/cli/colours.c \
	src/cli/colours.h \
	src/cli/complaint.c \
	src/cli/complaint.h \
	src/cli/conflicts.c \
	src/cli/conflicts.h \
	src/cli/help.c \
	src/cli/help.h \
	src/cli/hex.c \
	src/cli/hex.h \
	src/cli/list_file.c \
	src/cli/list_file.h \
	src/cli/lists.c \
	src/cli/lists.h \
	src/cli/options.c \
	src/cli/options.h \
	src/cli/request.c \
	src/cli/request.h \
	src/cli/resolve.c \
	src/cli/resolve.h \
	src/cli/scanner.c \
	src/cli/scanner.h \
	src/cli/splitter.c \
	src/cli/splitter.h \
	src/cli/values.c \
	src/cli/values.h
