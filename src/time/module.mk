libkmpgrep_a_SOURCES += \
	src/time/argument.c \
	src/time/argument.h \
	src/time/calendar.h \
	src/time/stamp.h \
	src/time/time_format.h \
	src/time/timestamp.h \
	src/time/zone.c \
	src/time/zone.h
