/* Whether a stretch is worth sharing among threads, and how it is then cut into pieces. */
#ifndef KMPGREP_SEARCH_DRIVE_DIVISION_H
#define KMPGREP_SEARCH_DRIVE_DIVISION_H

#include "search/drive/stretch.h"

struct division {
    size_t threads;         /* 1 if the stretch is better left whole; the rest is then not set */
    struct stretch stretch; /* as far as the file now goes, with the cut of its pieces */
    uint64_t piece_size;
    uint64_t quiet_piece_size; /* for pieces that print little */
};

struct division division_choose(const struct errand *errand, struct stretch stretch);

#endif
