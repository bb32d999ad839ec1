/* Gathers what src/hint judges by, and prints its hints. Short of memory, there are none. */
#ifndef KMPGREP_SEARCH_DRIVE_EVIDENCE_H
#define KMPGREP_SEARCH_DRIVE_EVIDENCE_H

#include "search/drive/subject.h"

/* NULL if no hints are wanted. */
struct hints *evidence_make_hints(const struct search_settings *settings);

struct evidence {
    struct sample sample; /* has no head if this input gets no hint */
};

/* Has the post's reader sample the input that it is about to open. */
void evidence_begin(struct evidence *evidence, const struct post *post,
                    const struct subject *subject);

/* After the report on an input, and before it is closed. */
void evidence_end(struct evidence *evidence, const struct post *post, const struct subject *subject,
                  const struct tally *tally);

/* After the last input. */
void evidence_conclude(struct run *run, const struct tally *tally);

#endif
