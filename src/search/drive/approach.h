/* Brings a pass to the place where its scan of a stretch must begin. */
#ifndef KMPGREP_SEARCH_DRIVE_APPROACH_H
#define KMPGREP_SEARCH_DRIVE_APPROACH_H

#include "search/drive/stretch.h"

enum approach_result {
    APPROACH_READY,
    APPROACH_NOTHING,   /* no line or match starts in the stretch, or reading failed */
    APPROACH_ENTANGLED, /* see STRETCH_ENTANGLED */
};

/* Limits the pass's reader to the stretch, and sets the pass's start, with the window there. */
enum approach_result approach_stretch(struct errand *errand, struct stretch stretch);

#endif
