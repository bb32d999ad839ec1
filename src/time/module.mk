libkmpgrep_a_SOURCES += \
	src/time/argument.c \
	src/time/argument.h \
	src/time/built_in.c \
	src/time/built_in.h \
	src/time/calendar.h \
	src/time/clock_scan.h \
	src/time/names.h \
	src/time/stamp.h \
	src/time/template.c \
	src/time/template.h \
	src/time/time_format.c \
	src/time/time_format.h \
	src/time/time_format_find.c \
	src/time/timestamp.c \
	src/time/timestamp.h \
	src/time/zone.c \
	src/time/zone.h
