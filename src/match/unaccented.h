/* The front of a stream that ignores accents. Its functions are those of stream.h. */
#ifndef KMPGREP_MATCH_UNACCENTED_H
#define KMPGREP_MATCH_UNACCENTED_H

#include "match/stream.h"

struct unaccented;

/* Shows the stripped text to the automata of `stream`. NULL when memory is short. */
struct unaccented *unaccented_new(struct match_stream *stream);
void unaccented_free(struct unaccented *front);

/* The reach in the text, of automata that have this reach in its stripped form. */
size_t unaccented_reach(size_t stripped_reach);

void unaccented_start(struct unaccented *front, uint64_t offset);
uint64_t unaccented_slice_end(struct unaccented *front, const struct window *window);
bool unaccented_mark(struct unaccented *front, const struct window *window, uint64_t end,
                     uint64_t *marks);
uint64_t unaccented_list(struct unaccented *front, const struct window *window,
                         enum match_choice choice, struct match_consumer consumer);

#endif
