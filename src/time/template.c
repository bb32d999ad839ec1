#include "time/template.h"

enum { LONGEST = 16 * TEMPLATE_PARTS, DECIMALS_THAT_COUNT = 6 };

static void fill_parts(struct stamp_template *template, const uint8_t *stamp, size_t decimals)
{
    uint8_t least[LONGEST] = {0}, leeway[LONGEST] = {0};
    memcpy(least, stamp, template->end);
    memset(leeway + template->end, UINT8_MAX, LONGEST - template->end);

    /* A leap second does not fit. */
    static const uint8_t least_after_hour[] = {':', '0', '0', ':', '0', '0'};
    static const uint8_t leeway_after_hour[] = {0, 5, 9, 0, 5, 9};
    memcpy(least + template->clock + CLOCK_FIRST_COLON, least_after_hour, sizeof least_after_hour);
    memcpy(leeway + template->clock + CLOCK_FIRST_COLON, leeway_after_hour,
           sizeof leeway_after_hour);
    if (decimals > 0) {
        memset(least + template->clock + CLOCK_LENGTH + 1, '0', decimals);
        memset(leeway + template->clock + CLOCK_LENGTH + 1, 9, decimals);
    }

    for (size_t i = 0; i < TEMPLATE_PARTS; i++) {
        struct template_part *part = &template->parts[i];
        part->start = min_size(16 * i, max_size(template->end, 16) - 16);
        memcpy(part->least, least + part->start, 16);
        memcpy(part->leeway, leeway + part->start, 16);
    }
}

void template_make(struct stamp_template *template, struct span line, size_t first_clock,
                   struct built_in_place place, int64_t hour)
{
    /* A template has to hold all that decides how its stamp is read. A clock further left could be
     * part of a stamp in the next line, unless it is only the "26:14:00" of an access log. */
    const size_t start = place.clock - min_size(place.clock, BUILT_IN_DATE_REACH);
    if (first_clock + strlen("26:") < place.clock || place.lacks_ctime_year ||
        place.end - start > LONGEST)
        return;

    template->kind = start == 0 ? TEMPLATE_LEADING : TEMPLATE_FLOATING;
    template->first_clock = first_clock - start;
    template->clock = place.clock - start;
    template->end = place.end - start;
    template->hour = hour;
    fill_parts(template, line.bytes + start, place.decimals);

    const size_t decimals = min_size(place.decimals, DECIMALS_THAT_COUNT);
    template->decimals_end = template->clock + CLOCK_LENGTH + (decimals > 0 ? 1 + decimals : 0);
    template->decimals_mask = 0;
    template->decimals_unit = MICROSECONDS_PER_SECOND;
    for (size_t i = 0; i < decimals; i++) {
        template->decimals_mask |= UINT64_C(0x0F) << 8 * (7 - i);
        template->decimals_unit /= 10;
    }
}
