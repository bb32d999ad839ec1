libkmpgrep_a_SOURCES += \
	src/jobs/scheduler.c \
	src/jobs/scheduler.h
