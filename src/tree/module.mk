libkmpgrep_a_SOURCES += \
	src/tree/exclude.c \
	src/tree/exclude.h \
	src/tree/listing.c \
	src/tree/listing.h \
	src/tree/lookahead.c \
	src/tree/lookahead.h \
	src/tree/path.c \
	src/tree/path.h \
	src/tree/settings.h \
	src/tree/type_table.c \
	src/tree/types.c \
	src/tree/types.h \
	src/tree/walk.c \
	src/tree/walk.h
