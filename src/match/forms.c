/* The forms of one pattern are a set, and matches are chosen among them as in any set. But a set's
 * filter is fixed before the text is seen, while KMP's learns which bytes tell. Across the line
 * ends of a log, where every line starts alike, that is worth several times the speed. So each form
 * gets a KMP of its own, and their results are merged. */
#include "match/forms.h"

#include <stdlib.h>

void forms_compile(struct forms *forms, const struct patterns *patterns, const struct trie *trie,
                   enum isa isa)
{
    *forms = (struct forms){.trie = trie, .count = patterns->count};
    for (size_t form = 0; form < forms->count; form++) {
        const struct span pattern = patterns_get(patterns, form);
        kmp_compile(&forms->kmps[form], pattern, isa);
        uint32_t state = 0;
        for (size_t i = 0; i < pattern.length; i++)
            state = trie_step(trie, state, pattern.bytes[i]);
        forms->accepting_states[form] = state;
    }
}

void forms_free(struct forms *forms)
{
    for (size_t form = 0; form < forms->count; form++)
        kmp_free(&forms->kmps[form]);
}

bool forms_state_init(struct forms_state *state, const struct forms *forms,
                      const struct aho_corasick_state *set, size_t room)
{
    *state = (struct forms_state){0};
    for (size_t form = 0; form < forms->count; form++) {
        state->kmps[form] = (struct kmp_state){.learner.probes = forms->kmps[form].first_probes,
                                               .bitmap = set->bitmap,
                                               .candidates = set->accepted};
        state->ends[form] = malloc(room * sizeof *state->ends[form]);
        if (!state->ends[form])
            return false;
    }
    return true;
}

void forms_state_free(struct forms_state *state)
{
    for (size_t form = 0; form < MOST_FORMS; form++)
        free(state->ends[form]);
}

void forms_restart(struct forms_state *state)
{
    for (size_t form = 0; form < MOST_FORMS; form++)
        state->kmps[form].matched = 0;
}

static const uint32_t NO_END = UINT32_MAX;

/* Where two forms end together the longer stands for both, and that has the higher state. */
static size_t merge(const struct forms *forms, const struct forms_state *state, uint32_t *ends,
                    uint32_t *accepted)
{
    size_t taken[MOST_FORMS] = {0};
    for (size_t count = 0;; count++) {
        uint32_t end = NO_END;
        for (size_t form = 0; form < forms->count; form++)
            if (state->ends[form][taken[form]] < end)
                end = state->ends[form][taken[form]];
        if (end == NO_END)
            return count;
        ends[count] = end;
        accepted[count] = 0;
        for (size_t form = 0; form < forms->count; form++) {
            if (state->ends[form][taken[form]] != end)
                continue;
            taken[form]++;
            if (forms->accepting_states[form] > accepted[count])
                accepted[count] = forms->accepting_states[form];
        }
    }
}

size_t forms_search(const struct forms *forms, struct forms_state *state,
                    struct aho_corasick_state *set, struct span text, uint32_t *ends)
{
    size_t depth = 0;
    for (size_t form = 0; form < forms->count; form++) {
        struct kmp_state *kmp = &state->kmps[form];
        const size_t count = kmp_search(&forms->kmps[form], kmp, text, state->ends[form]);
        state->ends[form][count] = NO_END;
        depth = max_size(depth, kmp->matched);
        set->steps += kmp->steps;
        kmp->steps = 0;
    }
    set->state = forms->trie->level_start[depth];
    return merge(forms, state, ends, set->accepted);
}
