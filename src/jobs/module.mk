libkmpgrep_a_SOURCES += \
	src/jobs/queue.c \
	src/jobs/queue.h \
	src/jobs/scheduler.c \
	src/jobs/scheduler.h
