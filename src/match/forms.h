/* The search for one pattern that spans lines, and so has a form for each kind of line end. */
#ifndef KMPGREP_MATCH_FORMS_H
#define KMPGREP_MATCH_FORMS_H

#include "match/aho_corasick.h"
#include "match/kmp.h"

enum { MOST_FORMS = 3 };

struct forms {
    const struct trie *trie; /* of all the forms */
    size_t count;            /* 0 where the set's own automaton searches */
    struct kmp kmps[MOST_FORMS];
    uint32_t accepting_states[MOST_FORMS];
};

/* None of `patterns` is empty. They and their `trie` must outlive the result. */
void forms_compile(struct forms *forms, const struct patterns *patterns, const struct trie *trie,
                   enum isa isa);
void forms_free(struct forms *forms);

struct forms_state {
    struct kmp_state kmps[MOST_FORMS];
    uint32_t *ends[MOST_FORMS];
};

/* Borrows the scratch of `set`, which has `room` entries. False when memory is short. */
bool forms_state_init(struct forms_state *state, const struct forms *forms,
                      const struct aho_corasick_state *set, size_t room);
void forms_state_free(struct forms_state *state);
void forms_restart(struct forms_state *state);

/* Stands in for aho_corasick_search with the goal EVERY_END. Of the state that it leaves in `set`,
 * only the depth is right. */
size_t forms_search(const struct forms *forms, struct forms_state *state,
                    struct aho_corasick_state *set, struct span text, uint32_t *ends);

#endif
